package label

import "testing"

func TestRespellings(t *testing.T) {
	for want, pairs := range map[bool][][2]string{
		true: {{"M", "Male"}, {"yes", "Y"}, {"non-smoker", "Nonsmoker"}, {"Stage_2", "stage 2"}, {"female", "femlae"},
			{"Caucasian", "Caucasain"}, {"control", "contrl"}, {"neg", "Negative"}, {"ctrl", "Control"}, {"Fem", "Female"}},
		false: {{"male", "female"}, {"ER+", "ER-"}, {"I", "III"}, {"I", "IIIA"}, {"Stage II", "Stage III"}, {"Stage IIA", "Stage IIIA"}, {"LumA", "LumB"}, {"A", "AB"},
			{"T1", "T1a"}, {"1-2", "12"}, {"typical", "atypical"}, {"no", "none"}, {"site 1", "site 2"}, {"smoker", "ex-smoker"}, {"CD4", "CD8"}},
	} {
		for _, pair := range pairs {
			classes := Classes{{Label: pair[0], Count: 50}, {Label: pair[1], Count: 2}}
			if got := classes.Respellings() != nil; got != want {
				t.Errorf("%q: taken as one level is %v", pair, got)
			}
		}
	}
}
