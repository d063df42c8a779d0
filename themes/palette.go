package themes

// colour is an index into the 256 colours that terminals agree on, so that a
// theme looks the same with and without true colour. "" is the terminal's own.
type colour string

type palette struct {
	muted, faint, border, accent colour
	good, warning, bad           colour
	positive, negative           colour
	view                         [8]colour
	series                       [9]colour
	heavy                        bool // every coloured role is bold
}

func paletteFor(name string, lightBackground bool) palette {
	switch name {
	case Dark:
		return darkPalette()
	case Light:
		return lightPalette()
	case ColourBlind:
		return colourBlindPalette(lightBackground)
	case Projector:
		return projectorPalette(lightBackground)
	}
	return palette{}
}

func darkPalette() palette {
	return palette{
		muted: "247", faint: "241", border: "242", accent: "75",
		good: "114", warning: "221", bad: "203", positive: "215", negative: "74",
		view:   [8]colour{"80", "176", "186", "114", "216", "111", "211", "250"},
		series: [9]colour{"75", "215", "114", "176", "80", "203", "227", "147", "250"},
	}
}

func lightPalette() palette {
	return palette{
		muted: "241", faint: "248", border: "245", accent: "26",
		good: "28", warning: "130", bad: "160", positive: "166", negative: "25",
		view:   [8]colour{"30", "127", "94", "28", "166", "26", "161", "240"},
		series: [9]colour{"26", "166", "28", "127", "30", "160", "94", "56", "240"},
	}
}

// colourBlindPalette sets blue against orange and yellow, and never red against green.
func colourBlindPalette(lightBackground bool) palette {
	if lightBackground {
		p := lightPalette()
		p.accent, p.good, p.warning, p.bad = "25", "25", "94", "166"
		p.view = [8]colour{"25", "130", "232", "132", "31", "94", "18", "243"}
		p.series = [9]colour{"25", "166", "232", "132", "31", "94", "18", "243", "52"}
		return p
	}
	p := darkPalette()
	p.accent, p.good, p.warning, p.bad = "117", "39", "227", "208"
	p.positive, p.negative = "214", "39"
	p.view = [8]colour{"117", "214", "255", "175", "33", "227", "36", "247"}
	p.series = [9]colour{"117", "214", "255", "175", "33", "227", "36", "166", "247"}
	return p
}

// projectorPalette has no dim greys, which a lit room washes out. Its labels and
// borders are in the terminal's own colour.
func projectorPalette(lightBackground bool) palette {
	if lightBackground {
		return palette{
			faint: "242", accent: "20",
			good: "22", warning: "94", bad: "124", positive: "124", negative: "20",
			view:   [8]colour{"23", "90", "94", "22", "124", "20", "55", "239"},
			series: [9]colour{"20", "124", "22", "90", "23", "94", "16", "55", "239"},
			heavy:  true,
		}
	}
	return palette{
		faint: "247", accent: "51",
		good: "83", warning: "226", bad: "210", positive: "220", negative: "51",
		view:   [8]colour{"51", "213", "229", "83", "220", "111", "210", "231"},
		series: [9]colour{"51", "220", "83", "213", "231", "210", "111", "229", "250"},
		heavy:  true,
	}
}

// midtonePalette is the projector's where the background is unknown. Each colour
// has a contrast of at least 4 against both black and white.
func midtonePalette() palette {
	return palette{
		faint: "243", accent: "27",
		good: "28", warning: "130", bad: "161", positive: "130", negative: "27",
		view:   [8]colour{"30", "164", "130", "28", "161", "27", "97", "243"},
		series: [9]colour{"27", "130", "28", "164", "30", "161", "64", "97", "243"},
		heavy:  true,
	}
}
