package themes

// Glyphs are the marks that the screens draw with. Each is one cell wide, in
// both the Unicode set and its ASCII twin.
type Glyphs struct {
	Horizontal, Vertical                       string
	TopLeft, TopRight, BottomLeft, BottomRight string
	// The parts of a chart's axes, and its reference lines.
	TickLeft, TickBelow, Origin string
	Dashed, DashedVertical      string

	TrackFilled, TrackEmpty, Knob string // a slider
	Block, Shade                  string // a bar, and the place where one was
	LowerHalf, UpperHalf          string // the tip of an upright bar

	Pointer, Ellipsis, Separator      string
	Down, Right                       string
	Tick, Cross, Missed, Warning, Pin string
	Play, Square, Dot                 string

	Gradient, Newton, Exchange string // the kinds of iteration

	Mixed   string   // a cell that several classes share
	Markers []string // tell curves and classes apart without colour
	Shades  []string // from empty to full, for a heat map
	Spinner []string
}

func unicodeGlyphs() Glyphs {
	return Glyphs{
		Horizontal: "─", Vertical: "│", TopLeft: "╭", TopRight: "╮", BottomLeft: "╰", BottomRight: "╯",
		TickLeft: "┤", TickBelow: "┬", Origin: "└", Dashed: "┄", DashedVertical: "┊",
		TrackFilled: "━", TrackEmpty: "─", Knob: "●", Block: "█", Shade: "▒", LowerHalf: "▄", UpperHalf: "▀",
		Pointer: "▸", Ellipsis: "…", Separator: "·", Down: "↓", Right: "→",
		Tick: "✓", Cross: "✗", Missed: "○", Warning: "!", Pin: "▪", Play: "►", Square: "■", Dot: "·",
		Gradient: "•", Newton: "●", Exchange: "◆",
		Mixed:   "∗",
		Markers: []string{"●", "▲", "■", "◆", "○", "△", "□", "◇", "×"},
		Shades:  []string{" ", "░", "▒", "▓", "█"},
		Spinner: []string{"⠋", "⠙", "⠸", "⢰", "⣠", "⣄", "⡆", "⠇"},
	}
}

func asciiGlyphs() Glyphs {
	return Glyphs{
		Horizontal: "-", Vertical: "|", TopLeft: "+", TopRight: "+", BottomLeft: "+", BottomRight: "+",
		TickLeft: "+", TickBelow: "+", Origin: "+", Dashed: "-", DashedVertical: ":",
		TrackFilled: "=", TrackEmpty: "-", Knob: "O", Block: "#", Shade: ".", LowerHalf: "=", UpperHalf: "=",
		Pointer: ">", Ellipsis: "~", Separator: "|", Down: "v", Right: ">",
		Tick: "y", Cross: "x", Missed: "o", Warning: "!", Pin: "*", Play: ">", Square: "#", Dot: ".",
		Gradient: "o", Newton: "N", Exchange: "E",
		Mixed:   "*",
		Markers: []string{"o", "^", "#", "@", "+", "v", "%", "&", "x"},
		Shades:  []string{" ", ".", "+", "*", "#"},
		Spinner: []string{"|", "/", "-", "\\"},
	}
}
