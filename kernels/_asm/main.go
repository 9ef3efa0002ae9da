// Command _asm compiles the lane functions of packages to vector code: see docs/kernels.md. From the module's root:
//
//	go run -C kernels/_asm . [-check] [folder ...]
//
// Without a folder it takes every package that has a lane function.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/winnow/winnow/kernels/_asm/source"
)

// root is the module's folder, seen from this one.
const root = "../.."

func main() {
	check := flag.Bool("check", false, "write nothing, and fail if a generated file is not current")
	flag.Parse()
	if err := run(flag.Args(), *check); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(dirs []string, check bool) (err error) {
	if len(dirs) == 0 {
		if dirs, err = markedFolders(); err != nil {
			return err
		}
	}
	program := source.NewProgram(root)
	for _, dir := range dirs {
		err = errors.Join(err, update(program, path.Clean(filepath.ToSlash(dir)), check))
	}
	return err
}

func update(program *source.Program, dir string, check bool) error {
	pkg, err := program.Load(dir)
	if err != nil {
		return err
	}
	files, err := generate(pkg)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file := filepath.Join(root, dir, name)
		switch old, _ := os.ReadFile(file); {
		case bytes.Equal(old, files[name]):
		case check:
			err = errors.Join(err, fmt.Errorf("%s/%s is not current: run go generate ./kernels", dir, name))
		default:
			err = errors.Join(err, os.WriteFile(file, files[name], 0o644))
		}
	}
	return err
}

func markedFolders() (dirs []string, err error) {
	module := os.DirFS(root)
	err = fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && strings.ContainsAny(entry.Name()[:1], "._"):
			return fs.SkipDir
		case path.Ext(name) != ".go" || slices.Contains(dirs, path.Dir(name)):
			return nil
		}
		text, err := fs.ReadFile(module, name)
		if bytes.Contains(text, []byte("\n"+source.Directive)) {
			dirs = append(dirs, path.Dir(name))
		}
		return err
	})
	return dirs, err
}
