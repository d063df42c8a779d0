package study

import (
	"errors"
	"fmt"

	"github.com/gpna/gpna/engine"
)

// check reports why the study cannot be fitted, naming the sample at fault.
func (s *Study) check() error {
	if s.Data == nil {
		return errors.New("the study has no data")
	}
	if len(s.Samples) != s.Data.Samples() {
		return fmt.Errorf("%d sample IDs for %d samples", len(s.Samples), s.Data.Samples())
	}
	if err := s.Data.Check(); err != nil {
		if fault, ok := errors.AsType[*engine.SampleError](err); ok {
			return fmt.Errorf("sample %s: %s", s.Samples[fault.Row], fault.Reason)
		}
		return err
	}
	for _, v := range engine.EachView(s.NumViews()) {
		if names, columns := len(s.View(v).Features), s.Data.View(v).Cols(); names != columns {
			return fmt.Errorf("view %v has %d names for %d features", v, names, columns)
		}
	}
	if names, columns := len(s.Covariates), s.Data.Covariates.Cols(); names != columns {
		return fmt.Errorf("%d names for %d covariates", names, columns)
	}
	if o := s.Data.Outcome; o.Family == engine.Multinomial && len(s.ClassNames) != o.Classes {
		return fmt.Errorf("%d names for %d classes", len(s.ClassNames), o.Classes)
	}
	return nil
}
