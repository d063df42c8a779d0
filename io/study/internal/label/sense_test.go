package label

import "testing"

func TestTheSurerControlIsClassZero(t *testing.T) {
	for _, pair := range [][2]string{
		{"Normal", "low grade glioma"}, {"Healthy donor", "Non-alcoholic steatohepatitis"}, {"tumor-adjacent", "Tumor"}, {"normal", "not normal"},
	} {
		for control := range 2 {
			if k, grounds := CaseOf(pair[control], pair[1-control]); k != 1-control || grounds != Evident {
				t.Errorf("%q in order %d: got %d, grounds %v", pair, control, k, grounds)
			}
		}
	}
	if _, grounds := CaseOf("Luminal", "Triple negative"); grounds == Evident {
		t.Error("a triple-negative tumour was taken for an evident control")
	}
}
