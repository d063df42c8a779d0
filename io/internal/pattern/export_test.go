package pattern

// Declared returns every Pattern made so far.
func Declared() (all []*Pattern) {
	for _, p := range declared.Range {
		all = append(all, p.(*Pattern))
	}
	return all
}
