package engine

import "slices"

// watchList is the features that could soon enter the support. Refined follows
// their gradients alone, between surveys of all the features.
type watchList struct {
	watched []candidates // by view; replaced, never changed
	// watchedAt is the point at which their gradients were taken, and surveyedAt
	// the last at which they were chosen from all the features.
	watchedAt, surveyedAt *point
}

// watchSize is how many outsiders are followed for a view of the given size. No projection can take in more.
func watchSize(size int) int { return max(size, 32) }

// survey chooses the features to watch at the current point, from the gradient of every one.
func (r *run) survey(size []int) {
	full := slices.Equal(size, r.sizes)
	if r.surveyedAt == r.at && full {
		return
	}
	r.watched = make([]candidates, len(r.views))
	cost := 0
	for v := range r.views {
		cost += r.surveyCost(v)
	}
	r.work += cost
	r.eachViewAt(r.at, cost, func(v int) {
		r.watched[v] = r.candidatesAt(r.at, v, r.steepest(r.at, v, r.views[v].Scaled, watchSize(size[v])))
	})
	r.watchedAt, r.surveyedAt = r.at, nil
	if full {
		r.surveyedAt = r.at
	}
}

// watchAt returns the gradients of the watched features and the support at a point.
func (r *run) watchAt(pt *point) []candidates {
	if r.watchedAt != pt {
		r.watched, r.watchedAt = slices.Clone(r.watched), pt
		r.eachViewAt(pt, r.n*pt.size(), func(v int) { r.watched[v] = r.candidatesAt(pt, v, r.watched[v].columns) })
	}
	return r.watched
}

// inheritWatch takes over the list of the fit that this one starts from, which
// saves a survey. It declines if the sizes have grown too far for that list to serve.
func (r *run) inheritWatch(start *Fit) bool {
	r.watched = make([]candidates, len(r.views))
	for v, view := range r.views {
		columns := start.watched[view.id]
		if columns == nil || 8*r.room(v) > len(columns) || slices.ContainsFunc(columns, func(j int) bool { return j >= view.Cols() }) {
			return false
		}
		r.watched[v].columns = r.selectable(v, columns)
	}
	return true
}

// room is how many more features a view could take.
func (r *run) room(v int) int {
	room := r.sizes[v] - len(r.at.columns[v])
	if r.budget == 0 {
		return room
	}
	spare := r.budget
	for _, columns := range r.at.columns {
		spare -= len(columns)
	}
	return min(room, spare)
}
