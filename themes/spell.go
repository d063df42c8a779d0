package themes

import "strings"

// spelling covers the symbols of the screens' own prose and formulas. The
// letters in a user's names, accented or not, are left as they are.
var spelling = strings.NewReplacer(
	"θᵏ⁺¹", "theta(k+1)", "↑↓", "up/down", "←→", "left/right",
	"α∇f", "alpha*grad", "∇f", "grad", "∇₁f", "grad1", "∇₂f", "grad2",
	"α", "alpha", "γ", "gamma", "ε", "eps", "η", "eta", "θ", "theta", "λ", "lambda", "μ", "mu",
	"ρ", "rho", "σ", "sigma", "Γ", "supp", "Π", "Proj", "Δ", "d", "ℓ", "l", "∇", "grad ",
	"₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8",
	"ⱼ", "j", "ᵢ", "i", "ᵏ", "(k)", "²", "^2", "⁻¹", "^-1", "½", "1/2",
	"−", "-", "–", "-", "—", "-", "×", "x", "·", "|", "⋅", "*", "±", "+/-", "√", "sqrt", "∞", "inf",
	"≤", "<=", "≥", ">=", "≠", "!=", "≈", "~", "‖", "||", "…", "...", "µ", "u",
	"←", "<-", "→", "->", "↑", "^", "↓", "v", "‘", "'", "’", "'", "“", `"`, "”", `"`, "\u00a0", " ",
	"▪", "*", "✗", "x", "✓", "y",
)

func spell(text string) string { return spelling.Replace(text) }
