package engine

import "slices"

// watchList is the features that could soon enter the support. Refined follows
// their gradients alone, between surveys of all the features.
type watchList struct {
	watched [2]candidates
	// watchedAt is the point at which their gradients were taken, and surveyedAt
	// the last at which they were chosen from all the features.
	watchedAt, surveyedAt *point
}

// watchSize is how many outsiders are followed for a view of the given size. No projection can take in more.
func watchSize(size int) int { return max(size, 32) }

// survey chooses the features to watch at the current point, from the gradient of every one.
func (r *run) survey(size [2]int) {
	if r.surveyedAt == r.at && size == r.settings.Size {
		return
	}
	for _, v := range Views() {
		r.watched[v] = r.candidatesAt(r.at, v, r.steepest(r.at, v, r.views[v].Scaled, watchSize(size[v])))
	}
	r.watchedAt, r.surveyedAt = r.at, nil
	if size == r.settings.Size {
		r.surveyedAt = r.at
	}
}

// watchAt returns the gradients of the watched features and the support at a point.
func (r *run) watchAt(pt *point) [2]candidates {
	if r.watchedAt != pt {
		for _, v := range Views() {
			r.watched[v] = r.candidatesAt(pt, v, r.watched[v].columns)
		}
		r.watchedAt = pt
	}
	return r.watched
}

// inheritWatch takes over the list of the fit that this one starts from, which
// saves a survey. It declines if the sizes have grown too far for that list to serve.
func (r *run) inheritWatch(start *Fit) bool {
	for _, v := range Views() {
		columns := start.watched[v]
		if columns == nil || 8*(r.settings.Size[v]-len(r.at.columns[v])) > len(columns) ||
			slices.ContainsFunc(columns, func(j int) bool { return j >= r.views[v].Cols() }) {
			return false
		}
		r.watched[v].columns = r.selectable(v, columns)
	}
	return true
}
