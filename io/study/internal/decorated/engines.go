package decorated

import (
	"regexp"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

// engine is the layout of a search engine's tables. Names are compared by
// plain, so that they are still known once R has made them syntactic.
type engine struct {
	name string
	// Any one of signs marks the engine's tables.
	signs []string
	// labels are the columns that could name the features, the best first.
	labels []string
	// block matches a column of a block, in three groups: prefix, ID and suffix.
	// ~ stands for any signs. Without it, every column but the annotations is a sample.
	block string
	// annotation matches the plain names of other columns.
	annotation *pattern.Pattern
	// intensities is set if the samples' columns hold them without saying so.
	intensities bool
}

var signRun = pattern.New(`[^a-z0-9]+`)

// plain has a name's words in lower case, with single spaces.
func plain(name string) string {
	return strings.TrimSpace(signRun.ReplaceAllString(strings.ToLower(name), " "))
}

// blockPattern compiles block for a table that writes a space as it does in the
// name of its sign. Other signs then stay part of an ID, as in "Intensity L_1".
func (e engine) blockPattern(sign string) *pattern.Pattern {
	space := " "
	if k := strings.IndexAny(sign, " ._"); k >= 0 {
		space = sign[k : k+1]
	}
	return pattern.New(`(?i)^` + strings.NewReplacer(" ", regexp.QuoteMeta(space), "~", `[^\pL\pN]+`).Replace(e.block) + `$`)
}

// engines are tried in order: DIA-NN has a column that MaxQuant is known by.
var engines = []engine{
	{
		name:        "DIA-NN",
		intensities: true,
		signs:       []string{"protein group", "first protein description", "n proteotypic sequences"},
		labels:      []string{"precursor id", "protein group", "genes"},
		annotation: pattern.New(`^(protein (group|ids|names)|genes|first protein description|n (proteotypic )?sequences|proteotypic|` +
			`(stripped|modified) sequence|precursor (charge|id))$`),
	},
	{
		name:   "MaxQuant",
		signs:  []string{"protein ids", "majority protein ids", "leading razor protein", "leading proteins"},
		labels: []string{"protein ids", "majority protein ids", "sequence", "protein", "proteins"},
		block: `((?:(?:LFQ intensity|Intensity|iBAQ|Top3)(?: [LMH])?|Reporter intensity(?: corrected| not corrected| count)?|` +
			`Ratio [HM]~[ML](?: normalized| variability| count| iso~count| type)?|Ratio mod~base|(?:Razor~unique |Unique )?peptides|Sequence coverage|` +
			`MS~MS count|Identification type|Experiment|Localization prob|Score diff|Score|PEP|Occupancy(?: ratio| error scale)?) )(.+?)( \[%\]|\.{4}|___\d|)`,
		annotation: pattern.New(`^(ibaq peptides|score (diff|for localization)|(intensity|ibaq) [lmh]|ratio mod base|` +
			`ratio [hm] [ml] (normalized|variability|count|iso count|type)|sequence coverage)$`),
	},
	{
		name:   "FragPipe",
		signs:  []string{"combined total peptides", "protein probability", "indistinguishable proteins", "mapped proteins", "entry name"},
		labels: []string{"modified sequence", "peptide sequence", "sequence", "index", "protein", "protein id"},
		block: `()(.+?)( (?:(?:MaxLFQ )?(?:Unique |Total |Razor )?Intensity|(?:Unique |Total |Razor )?(?:Spectral|Ion) Count|` +
			`Match Type|Localization Probability|Apex Retention Time))`,
		annotation: pattern.New(`^(combined|summarized|best) |^(maxlfq )?((unique|total|razor) )?(intensity|spectral count)$`),
	},
	{
		name:   "FragPipe TMT-Integrator",
		signs:  []string{"referenceintensity"},
		labels: []string{"index"},
		annotation: pattern.New(`^(numberpsm|spectrum number|gene|protein|proteins|proteinid|protein id|entry name|protein description|organism|` +
			`indistinguishable proteins|peptide|sequencewindow|start|end|maxpepprob|referenceintensity|refint .*|refdint .*)$`),
	},
	{
		name:       "Spectronaut",
		signs:      []string{"pg proteingroups", "pg proteinaccessions"},
		labels:     []string{"eg precursorid", "pep strippedsequence", "pg proteingroups", "pg proteinaccessions"},
		block:      `()(?:X?~\d+~)?(.+?)(\.(?:PG|PEP|EG)\..+)`,
		annotation: pattern.New(`^(pg|pep|eg) `),
	},
}

var intensityName = pattern.New(`(?i)intensity|ibaq|top3|quantity`)

func (a Affix) namesIntensities() bool {
	return intensityName.MatchString(a.String()) && !strings.Contains(plain(a.String()), "count")
}
