package eval

import (
	"github.com/winnow/winnow/internal/formula/op"
	"github.com/winnow/winnow/internal/loops"
	"github.com/winnow/winnow/internal/loops/steps"
	"github.com/winnow/winnow/kernels"
)

// chunkLength makes the registers share about 16 KiB, so that they stay in the first-level cache.
// It is a whole number of the widest vectors.
func chunkLength(registers int) int { return min(max(2048/registers&^31, 16), 1024) }

// Run fills the columns out, which have one length. An input has a value for each row, or one for all.
// The columns may overlap only if there is one output, and it is an input itself.
func (p *Program) Run(k kernels.Kernel, out, in [][]float64) { p.RunRescued(k, out, in, nil) }

// RunRescued is Run, except that rescue replaces every first output that is not finite. It gets the
// row's inputs, in which those that the program does not read are 0.
func (p *Program) RunRescued(k kernels.Kernel, out, in [][]float64, rescue func(row []float64) float64) {
	rows := len(out[0])
	if rows == 0 {
		return
	}
	scratch := p.borrow()
	defer p.scratch.Put(scratch)
	registers := scratch.registers
	for r := range registers {
		registers[r] = scratch.values[r*p.chunk:][:min(rows, p.chunk)]
	}
	for r, i := range p.reads {
		if len(in[i]) < rows {
			loops.Fill(k, registers[r], in[i][0])
		}
	}
	for at := 0; at < rows; at += p.chunk {
		n := min(rows-at, p.chunk)
		for r, i := range p.reads {
			switch column := in[i]; {
			case len(column) < rows:
			case rescue != nil && &column[0] == &out[0][0]: // the rescue needs it after it is overwritten
				copy(registers[r], column[at:at+n])
			default:
				registers[r] = column[at : at+n]
			}
		}
		for o := range p.outputs {
			registers[len(p.reads)+o] = out[o][at : at+n]
		}
		for i := range p.passes {
			c := &p.passes[i]
			c.run(k, registers[c.dst][:n], registers[c.args[0]][:n], registers[c.args[1]][:n], registers[c.args[2]][:n])
		}
		first := out[0][at : at+n]
		if rescue == nil || !steps.AnyNotFinite(k, first) {
			continue
		}
		row := scratch.values[p.registers*p.chunk:]
		for j, v := range first {
			if !op.Finite(v) {
				for r, i := range p.reads {
					row[i] = registers[r][j]
				}
				first[j] = rescue(row)
			}
		}
	}
}
