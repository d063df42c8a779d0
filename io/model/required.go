package model

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
)

// requireKeys refuses JSON that lacks something which writing a T always
// gives. encoding/json would leave it at zero, and a model would predict with
// that. A key is optional only if its tag has omitempty or omitzero.
func requireKeys[T any](content []byte) error {
	var value any
	if err := json.Unmarshal(content, &value); err != nil {
		return err
	}
	return requireValue(value, reflect.TypeFor[T](), "")
}

func requireValue(value any, t reflect.Type, path string) error {
	switch {
	case t.Kind() == reflect.Pointer && value == nil:
		return nil
	case t.Kind() == reflect.Pointer:
		return requireValue(value, t.Elem(), path)
	case value == nil:
		return fmt.Errorf("its %s is null", path)
	case reflect.PointerTo(t).Implements(reflect.TypeFor[json.Unmarshaler]()):
		return nil // such a type has a form of its own, and checks it
	}
	switch value := value.(type) {
	case map[string]any:
		if t.Kind() == reflect.Struct {
			return requireFields(value, t, path)
		}
	case []any:
		if t.Kind() == reflect.Slice || t.Kind() == reflect.Array {
			return requireEntries(value, t, path)
		}
	}
	return nil
}

func requireFields(object map[string]any, t reflect.Type, path string) error {
	for _, field := range reflect.VisibleFields(t) {
		key, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if key == "" || key == "-" {
			continue
		}
		fieldPath := strings.TrimPrefix(path+"."+key, ".")
		value, present := object[key]
		optional := strings.Contains(options, "omitempty") || strings.Contains(options, "omitzero")
		switch {
		case present:
			if err := requireValue(value, field.Type, fieldPath); err != nil {
				return err
			}
		case !optional:
			return fmt.Errorf("it has no %s", fieldPath)
		}
	}
	return nil
}

func requireEntries(entries []any, t reflect.Type, path string) error {
	if t.Kind() == reflect.Array && len(entries) != t.Len() {
		return fmt.Errorf("its %s should have %d entries, and has %d", path, t.Len(), len(entries))
	}
	for k, entry := range entries {
		if err := requireValue(entry, t.Elem(), fmt.Sprintf("%s[%d]", path, k+1)); err != nil {
			return err
		}
	}
	return nil
}
