package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func TestEveryFlagGivenTwiceCombinesOrIsRefused(t *testing.T) {
	root := newRootCommand(&app{})
	for _, cmd := range append(root.Commands(), root) {
		cmd.InheritedFlags() // merges them into Flags
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			_, list := flag.Value.(pflag.SliceValue)
			_, combines := flag.Value.(combining)
			err := checkRepeatedFlags(cmd, []string{"--" + flag.Name + "=1", "file", "--" + flag.Name + "=2"})
			if (err == nil) != (list || combines) {
				t.Errorf("%s --%s twice gave %v", cmd.Name(), flag.Name, err)
			}
		})
	}
	files := simulateStudy(t)
	fail(t, exitUsage, `--weight-x is given twice, as "1" and as "2"`, with(files, "fit", "-a", "1", "--weight-x=2")...)
	fail(t, exitUsage, "--seed is given twice", with(files, "--seed", "1", "cv", "--seed", "2")...)
	fail(t, exitUsage, "--id twice", with(files, "check", "--x-id", "a", "--id", "1=b")...)
	succeed(t, with(files, "check", "--json", "--json", "--family", "linear", "--family", "linear")...)
}

// writeWide writes three views, three classes and a survival outcome as one table. Its first samples lack the last view.
func writeWide(t *testing.T) {
	t.Chdir(t.TempDir())
	text := "id,g1,g2,m1,m2,p1,p2,kind,death,seen,dead,site\n"
	for i := range 48 {
		protein, times := fmt.Sprintf("%d.5,%d.5", i%5, i%9), fmt.Sprintf("%d,,1", 1+i*7%23)
		if i < 6 {
			protein = ","
		}
		if i%4 == 0 {
			times = fmt.Sprintf(",%d,0", 1+i)
		}
		text += fmt.Sprintf("s%d,%d.5,%d.5,%d,%d,%s,%c,%s,%c\n", i, i%3+i%2, i%7, i*i%11, i%13, protein, "abc"[i%3], times, "uUv"[i/16])
	}
	if err := os.WriteFile("wide.csv", []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestAWideTableOfThreeViewsFromFitToPredictions(t *testing.T) {
	writeWide(t)
	for _, outcome := range []string{"--response kind --family multinomial", "--time death,seen --event dead --strata site --subset kind=a,b --subset site=u,v"} {
		args := strings.Fields("wide.csv --columns rna=g* --columns 2=m1,m2 --columns protein=p1..p2 --transform m=log2 --incomplete keep " + outcome)
		fail(t, exitUsage, `no view "m"`, with(args, "check")...)
		args[slices.Index(args, "m=log2")] = "2=log2"
		first := succeedJSON[fitAnswer](t, with(args, "fit", "--sizes", "1", "-o", "model.json")...)
		succeedJSON[fitAnswer](t, "fit", "wide.csv", "--start", "model.json", "--samples", "protein=rows").requireSame(t, first)
		if dropped := succeedJSON[fitAnswer](t, "fit", "wide.csv", "--start", "model.json", "--incomplete", "drop"); !strings.Contains(fmt.Sprint(dropped.Warnings), "no values at all") {
			t.Errorf("--incomplete drop did not overrule the model: %q", dropped.Warnings)
		}
		whole := succeed(t, "predict", "model.json", "wide.csv").stdout
		if parts := succeed(t, "predict", "model.json", "wide.csv", "wide.csv", "wide.csv", "wide.csv", "--id", "protein=id").stdout; parts != whole || strings.Count(whole, "\n") != 49 {
			t.Errorf("one table gave\n%s\nand four\n%s", whole, parts)
		}
	}
}

func TestAStudysArgumentsReadItAgain(t *testing.T) {
	container, err := filepath.Abs(filepath.Join("..", "..", "io", "study", "testdata", "study.rds"))
	if err != nil {
		t.Fatal(err)
	}
	writeWide(t)
	for _, args := range [][]string{
		strings.Fields("wide.csv --columns protein=p* --x-columns g* --columns mirna=m1,m2 --transform mirna=log2 --response kind --family multinomial --incomplete keep"),
		strings.Fields("wide.csv --columns g* --time death,seen --event dead --strata site --subset kind=a,b --subset site=u,v"),
		strings.Fields("wide.csv wide.csv wide.csv wide.csv --x-columns g* --z-columns m* --columns 3=p* --samples rows --response dead"),
		{container, "--response", "y", "--columns", "rna=a", "--transform", "protein=log2"},
	} {
		var input inputFlags
		cmd := &cobra.Command{}
		cmd.SetContext(t.Context())
		input.register(cmd)
		if err := cmd.ParseFlags(args); err != nil {
			t.Fatal(err)
		}
		st, err := input.load(&app{stderr: newStatusWriter(&strings.Builder{})}, cmd, cmd.Flags().Args())
		if err != nil {
			t.Fatal(err)
		}
		want, got := succeedJSON[checkResult](t, with(args, "check")...), succeedJSON[checkResult](t, with(st.Options.Args(), "check")...)
		if len(want.Views) != st.NumViews() || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gave\n%+v, not\n%+v", st.Options.Args(), got, want)
		}
	}
	succeed(t, "fit", container, "--response", "y", "--sizes", "1", "--incomplete", "keep", "-o", "model.json")
	if got := succeed(t, "predict", "model.json", container); strings.Count(got.stdout, "\n") != 5 {
		t.Errorf("the container's predictions are\n%s", got.stdout)
	}
}
