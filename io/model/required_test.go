package model

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

// eachKey visits every key of every object within value.
func eachKey(value any, visit func(object map[string]any, key string)) {
	switch value := value.(type) {
	case []any:
		for _, entry := range value {
			eachKey(entry, visit)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			visit(value, key)
			eachKey(value[key], visit)
		}
	}
}

func TestAModelWithoutARequiredKeyIsRefused(t *testing.T) {
	decoder := json.NewDecoder(bytes.NewReader(must(os.ReadFile(versionOne))))
	decoder.UseNumber() // the seed is too large for a float64
	var whole any
	must(0, decoder.Decode(&whole))
	reread := func() error {
		_, err := read(bytes.NewReader(must(json.Marshal(whole))))
		return err
	}
	must(0, reread())
	optional := []string{"response", "classes", "covariates", "pinned", "excluded"}
	eachKey(whole, func(object map[string]any, key string) {
		value := object[key]
		if object[key] = nil; reread() == nil {
			t.Errorf("a null %q was accepted", key)
		}
		if delete(object, key); reread() == nil && !slices.Contains(optional, key) {
			t.Errorf("a model without %q was accepted", key)
		}
		object[key] = value
	})
}

func TestTheMissingKeyIsNamed(t *testing.T) {
	good := string(must(os.ReadFile(versionOne)))
	for _, c := range []struct{ from, to, want string }{
		{`"coefficient": -0.4937025830146407,`, "", "it has no views[1].selected[2].coefficient"},
		{`"x": 0.9`, `"x": null`, "its blend.x is null"},
		{`"no",`, "", "its study.classes should have 2 entries, and has 1"},
	} {
		_, err := read(strings.NewReader(strings.Replace(good, c.from, c.to, 1)))
		wantError(t, err, c.want)
	}
}
