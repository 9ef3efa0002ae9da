package main

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed peers/*
var sources embed.FS

// errMissing marks what this machine lacks, as opposed to what went wrong.
var errMissing = errors.New("not available")

// A launcher builds and starts each outside peer when it is first needed.
type launcher struct {
	children map[string]*child
	failures map[string]error
}

func newLauncher() *launcher {
	return &launcher{children: map[string]*child{}, failures: map[string]error{}}
}

func (l *launcher) child(peer string) (*child, error) {
	if l.children[peer] == nil && l.failures[peer] == nil {
		if c, err := launch(peer); err != nil {
			l.failures[peer] = fmt.Errorf("%s is %w: %v", peer, errMissing, err)
		} else {
			l.children[peer] = c
		}
	}
	return l.children[peer], l.failures[peer]
}

func (l *launcher) stop() {
	for _, c := range l.children {
		c.stop()
	}
}

func launch(peer string) (*child, error) {
	// A child that has greeted no longer needs its files.
	dir, err := os.MkdirTemp("", "winnow-bench")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if err := os.CopyFS(dir, sources); err != nil {
		return nil, err
	}
	return programs[peer](filepath.Join(dir, "peers"))
}

// launchC compiles a file of C, or of C++ if its name ends in .cc.
func launchC(dir, file string, libraries ...string) (*child, error) {
	compiler := strings.Fields(cmp.Or(strings.TrimSpace(os.Getenv("CC")), "cc"))
	name, suffix, _ := strings.Cut(file, ".")
	if suffix == "cc" {
		compiler = strings.Fields(cmp.Or(strings.TrimSpace(os.Getenv("CXX")), "c++"))
	}
	// Left to itself, gcc stores the generator's state as a vector, which costs the peers 1 to 3 ns a sample.
	args := append(compiler[1:], "-O3", "-march=native", "-fno-tree-vectorize", "-fno-plt", "-fno-math-errno")
	args = append(args, "-o", name, file)
	compile := exec.Command(compiler[0], append(append(args, libraries...), "-lm")...)
	compile.Dir = dir
	if log, err := compile.CombinedOutput(); err != nil {
		for line := range strings.Lines(string(log)) {
			if strings.Contains(line, "error") || strings.Contains(line, "cannot find") {
				return nil, errors.New(strings.TrimSpace(line))
			}
		}
		return nil, err
	}
	return startChild(exec.Command(filepath.Join(dir, name)))
}

func launchPython(dir, script string, args ...string) (c *child, err error) {
	// The python3 on the path may be a virtual environment that hides the system's packages.
	interpreters := []string{"python3", "/usr/bin/python3"}
	if chosen := os.Getenv("PYTHON"); chosen != "" {
		interpreters = []string{chosen}
	}
	for _, python := range interpreters {
		cmd := exec.Command(python, append([]string{filepath.Join(dir, script)}, args...)...)
		// Idle BLAS threads would spin while others are timed.
		cmd.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1")
		if c, err = startChild(cmd); err == nil {
			break
		}
	}
	return c, err
}
