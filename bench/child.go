package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"strings"
	"time"
)

// A child is a peer in another process, which keeps its own clock and sleeps between commands. It greets
// with "ok VERSION", answers each line with "ok ..." or "error REASON", and ends with its input:
//
//	open LAW METHOD SETTING   ok ID
//	time ID STEPS             ok NANOSECONDS SAMPLES EVALUATIONS
//	draw ID N                 ok, and then N float64 in the machine's byte order
//	close ID                  ok
type child struct {
	version string
	cmd     *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
	stderr  strings.Builder
}

func startChild(cmd *exec.Cmd) (*child, error) {
	in, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	c := &child{cmd: cmd, in: in, out: bufio.NewReader(out)}
	cmd.Stderr = &c.stderr
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	if c.version, err = c.reply(); err != nil {
		c.stop()
		return nil, err
	}
	return c, nil
}

// stop waits for the process to end. How it ended has already shown in its replies.
func (c *child) stop() {
	_ = c.in.Close()
	_ = c.cmd.Wait()
}

func (c *child) ask(words ...string) (string, error) {
	if _, err := io.WriteString(c.in, strings.Join(words, " ")+"\n"); err != nil {
		return "", fmt.Errorf("the peer has ended: %w", err)
	}
	return c.reply()
}

func (c *child) reply() (string, error) {
	line, err := c.out.ReadString('\n')
	if err != nil {
		c.stop()
		log := strings.TrimSpace(c.stderr.String())
		return "", fmt.Errorf("the peer ended (%v): %s", c.cmd.ProcessState, log[strings.LastIndexByte(log, '\n')+1:])
	}
	status, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
	if status != "ok" {
		return "", errors.New(rest)
	}
	return rest, nil
}

// A remote is a runner inside a child.
type remote struct {
	child *child
	id    string
}

func (c *child) open(law, method, setting string) (runner, error) {
	id, err := c.ask("open", law, method, setting)
	if err != nil {
		return nil, err
	}
	return remote{c, id}, nil
}

func (r remote) run(steps int) (timing, error) {
	reply, err := r.child.ask("time", r.id, fmt.Sprint(steps))
	if err != nil {
		return timing{}, err
	}
	var t timing
	var ns int64
	_, err = fmt.Sscan(reply, &ns, &t.samples, &t.evaluations)
	t.elapsed = time.Duration(ns)
	return t, err
}

func (r remote) draw(n int) ([]float64, error) {
	if _, err := r.child.ask("draw", r.id, fmt.Sprint(n)); err != nil {
		return nil, err
	}
	raw := make([]byte, 8*n)
	if _, err := io.ReadFull(r.child.out, raw); err != nil {
		return nil, err
	}
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = math.Float64frombits(binary.NativeEndian.Uint64(raw[8*i:]))
	}
	return xs, nil
}

// close ignores a dead child, which holds nothing any more.
func (r remote) close() { _, _ = r.child.ask("close", r.id) }
