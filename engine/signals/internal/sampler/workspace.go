package sampler

import "sync"

// workspace is the memory that a goroutine needs only while it works. On tall data it rivals the features.
type workspace struct {
	laplace   *laplace
	quadratic *quadratic
}

// workspaces lends those of one set of weights, with the loss approximated around one score. Goroutines may share it.
type workspaces struct {
	problem        *Problem
	weights, score []float64

	mu   sync.Mutex
	idle []workspace
}

func (ws *workspaces) take() workspace {
	if w, ok := ws.takeIdle(); ok {
		return w
	}
	return workspace{newLaplace(ws.problem, ws.weights), newQuadratic(ws.problem, ws.weights, ws.score)}
}

func (ws *workspaces) takeIdle() (w workspace, ok bool) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	if last := len(ws.idle) - 1; last >= 0 {
		w, ws.idle, ok = ws.idle[last], ws.idle[:last], true
	}
	return w, ok
}

func (ws *workspaces) put(w workspace) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	ws.idle = append(ws.idle, w)
}
