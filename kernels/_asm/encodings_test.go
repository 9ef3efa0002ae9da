package main

import (
	"encoding/binary"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// TestEncodings has GNU objdump read every NEON instruction that is written as a number, and compares what it
// says with the mnemonic beside it.
func TestEncodings(t *testing.T) {
	objdump := tool(t, "aarch64-linux-gnu-objdump")
	text := string(subsetFiles()["batch_arm64.s"])
	for _, dir := range must(markedFolders()) {
		text += string(must(os.ReadFile(filepath.Join(root, dir, "batch_arm64.s"))))
	}
	written := map[[2]string]bool{}
	for _, match := range regexp.MustCompile(`WORD \$0x(\w+) // (.*)`).FindAllStringSubmatch(text, -1) {
		written[[2]string(match[1:])] = true
	}
	instructions := slices.Collect(maps.Keys(written))
	var code []byte
	for _, in := range instructions {
		code = binary.LittleEndian.AppendUint32(code, uint32(must(strconv.ParseUint(in[0], 16, 32))))
	}
	file := filepath.Join(t.TempDir(), "code")
	if err := os.WriteFile(file, code, 0o644); err != nil {
		t.Fatal(err)
	}

	listing := must(exec.Command(objdump, "-D", "-b", "binary", "-m", "aarch64", file).Output())
	lines := regexp.MustCompile(`(?m)^\s*\w+:\s+\w{8}\s+(.*)`).FindAllStringSubmatch(string(listing), -1)
	if len(lines) != len(instructions) || len(lines) == 0 {
		t.Fatalf("objdump read %d of %d instructions", len(lines), len(instructions))
	}
	for i, in := range instructions {
		if got := strings.Join(strings.Fields(lines[i][1]), " "); got != in[1] {
			t.Errorf("0x%s is %q, but is written as %q", in[0], got, in[1])
		}
	}
}
