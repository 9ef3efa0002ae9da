package syntax

import (
	"testing"

	"github.com/winnow/winnow/internal/formula/op"
)

func TestEverySpellingLeadsToAFunction(t *testing.T) {
	for spelling, name := range functionNames {
		if f := op.Lookup(name); f == nil || f.Hidden {
			t.Errorf("%s stands for %s, which no formula can call", spelling, name)
		}
	}
}

func TestRewordingsCanBeRead(t *testing.T) {
	for name, text := range rewordings {
		if _, err := Parse(text); err != nil {
			t.Errorf("%s: %v", text, err)
		}
		if f := function(name); f != nil && !f.Hidden {
			t.Errorf("%s needs no rewording", name)
		}
	}
}
