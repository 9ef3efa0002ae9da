package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A kind is one kind of work, with its own table and chart. The file that describes it adds it to kinds.
type kind struct {
	name    string
	rows    []row
	local   []contender     // those written in Go
	outside func(add adder) // lists those in other programs; may be nil
}

var kinds []kind

// A program starts a peer that speaks the protocol of child.go. It is given the folder with the files of peers/.
type program func(dir string) (*child, error)

// programs holds each by the name of its library. A library that needs a further program for some kind of work
// has it under "library/kind". One that is installed several times has "library 1", "library 2" and so on, and
// settings that end in "install=1".
var programs = map[string]program{}

func inC(name string, libraries ...string) program {
	return func(dir string) (*child, error) { return launchC(dir, name, libraries...) }
}

func inPython(script string, args ...string) program {
	return func(dir string) (*child, error) { return launchPython(dir, script, args...) }
}

// contenders returns all that take part in this kind of work.
func (k kind) contenders(l *launcher) []contender {
	all := slices.Clone(k.local)
	if k.outside == nil {
		return all
	}
	k.outside(func(j job, by, method string, settings []string) {
		name := by + "/" + k.name
		if programs[name] == nil {
			name = by
		}
		all = append(all, contender{j, by, method, settings, func(setting string) (runner, error) {
			c, err := l.child(name + installIn(setting))
			if err != nil {
				return nil, err
			}
			if j.first > 0 {
				setting += fmt.Sprint(",first=", j.first)
			}
			return c.open(j.law.name, method, setting)
		}})
	})
	return all
}

func installIn(setting string) string {
	if _, number, ok := strings.Cut(setting, "install="); ok {
		return " " + number
	}
	return ""
}

func allRows() []row { return rowsOf(kinds) }

func rowsOf(some []kind) (rows []row) {
	for _, k := range some {
		rows = append(rows, k.rows...)
	}
	return rows
}

func kindNames() (names []string) {
	for _, k := range kinds {
		names = append(names, k.name)
	}
	return names
}

// pick returns the named kinds, each with its matching rows and their targets on a kernel. One without rows is left out.
func pick(names []string, only *regexp.Regexp, kernel string) (picked []kind) {
	for _, k := range kinds {
		k.rows = matching(slices.Clone(k.rows), only)
		for i, r := range k.rows {
			k.rows[i] = r.on(kernel)
		}
		if len(k.rows) > 0 && slices.Contains(names, k.name) {
			picked = append(picked, k)
		}
	}
	return picked
}

func allContenders(l *launcher) (all []contender) {
	for _, k := range kinds {
		all = append(all, k.contenders(l)...)
	}
	return all
}

// inProcess returns the contenders that are written in Go.
func inProcess() (all []contender) {
	for _, k := range kinds {
		all = append(all, k.local...)
	}
	return all
}
