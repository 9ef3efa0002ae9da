package family

import (
	"math"
	"slices"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/loops/families"
)

// CheckRows returns the number of rows of k values in a result of some length.
func CheckRows(length, k int) (int, error) {
	if err := CheckWidth("", k, k, 1); err != nil {
		return 0, err
	}
	if length%k != 0 {
		return 0, invalid("the result has %d values, which is not a multiple of k = %d", length, k)
	}
	return length / k, nil
}

// Dirichlet draws rows of k shares that add up to 1, as gamma variates over their sum.
func Dirichlet(b *engine.Block, dst []float64, k int, alpha []float64) error {
	rows, err := CheckRows(len(dst), k)
	if err == nil {
		err = CheckWidth("alpha", len(alpha), k, rows)
	}
	if err != nil {
		return err
	}
	size := min(RowsAtOnce(k), rows)
	scratch := b.Borrow(2 * size * k)
	defer b.Return(scratch)
	return inChunks(b, rows, size, func(w *work, from, to int) error {
		xs := dst[from*k : to*k]
		shapes, factors := scratch[:len(xs)], scratch[size*k:][:len(xs)]
		for row := range to - from {
			copy(shapes[row*k:], rowOf(alpha, k, from+row))
		}
		for row, bad := 0, families.Outside(w.k, shapes, tiny, huge); bad && row < to-from; row++ {
			if err := CheckDirichlet(shapes[row*k:][:k]); err != nil {
				return &RowError{row, err}
			}
		}
		plain := !families.Outside(w.k, shapes, 1, 1e280)
		for at := 0; at < len(xs); at += chunk {
			end := min(at+chunk, len(xs))
			w.raisedGammas(xs[at:end], shapes[at:end])
			if !plain {
				families.Lowering(w.k, factors[at:end], shapes[at:end], w.e(end-at))
			}
		}
		if !plain {
			for at := 0; at < len(xs); at += k {
				relativeLowering(factors[at:][:k], shapes[at:][:k])
			}
			w.k.Exp(factors, factors)
			w.k.Mul(xs, xs, factors)
		}
		for at := 0; at < len(xs); at += k {
			normalise(xs[at:][:k])
		}
		return nil
	})
}

// relativeLowering turns exponentials e into -e/shape less the greatest of those, which is finite for some even if
// every quotient overflows.
func relativeLowering(es, shapes []float64) {
	top, least := min(slices.Max(shapes), 1), math.Inf(1)
	for j, e := range es {
		es[j] = float64(e * min(top/shapes[j], huge))
		least = min(least, es[j])
	}
	for j, e := range es {
		es[j] = (least - e) / top
	}
}

func normalise(xs []float64) {
	total := 0.0
	for _, x := range xs {
		total += x
	}
	if total > huge {
		for j := range xs {
			xs[j] *= 0x1p-64
		}
		normalise(xs)
		return
	}
	for j := range xs {
		xs[j] /= total
	}
}

// Multinomial draws rows of k counts that add up to n. A binomial count splits n between the two halves of a tree of
// the categories, and so on down, so that even a single row fills the lanes.
func Multinomial(b *engine.Block, dst []int64, k int, n []int64, weights []float64) error {
	rows, err := CheckRows(len(dst), k)
	if err == nil {
		err = CheckLength("n", len(n), rows)
	}
	if err == nil {
		err = CheckWidth("the weights", len(weights), k, rows)
	}
	if err != nil {
		return err
	}
	size := min(RowsAtOnce(k/4), rows) // the upper levels have few nodes
	sums := b.Borrow(2 * k * size)
	defer b.Return(sums)
	return inChunks(b, rows, size, func(w *work, from, to int) error {
		w.tree = slices.Grow(w.tree[:0], len(sums))[:len(sums)]
		t := tree{k: k, rows: to - from, sums: sums, counts: w.tree}
		for row := range t.rows {
			trials, given := n[min(from+row, len(n)-1)], rowOf(weights, k, from+row)
			if err := CheckMultinomial(trials, given); err != nil {
				return &RowError{row, err}
			}
			t.plant(row, trials, given)
		}
		for level := 1; level < k; level *= 2 {
			for at, end := level*t.rows, min(2*level, k)*t.rows; at < end; at += chunk {
				t.split(w, at, min(at+chunk, end))
			}
		}
		for row := range t.rows {
			for j := range k {
				dst[(from+row)*k+j] = t.counts[(k+j)*t.rows+row]
			}
		}
		return nil
	})
}

// A tree has the root 1 and the leaves k to 2k-1. Node i has the children 2i and 2i+1, and its values for all rows
// lie side by side, from i·rows on.
type tree struct {
	k, rows int
	sums    []float64
	counts  []int64
}

func (t *tree) plant(row int, trials int64, weights []float64) {
	for scale := 1.0; ; scale = 0x1p-64 {
		for j, x := range weights {
			t.sums[(t.k+j)*t.rows+row] = x * scale
		}
		for i := t.k - 1; i > 0; i-- {
			t.sums[i*t.rows+row] = t.sums[2*i*t.rows+row] + t.sums[(2*i+1)*t.rows+row]
		}
		if t.sums[t.rows+row] <= huge || scale < 1 {
			break
		}
	}
	t.counts[t.rows+row] = trials
}

// split hands the counts at some places down to the children.
func (t *tree) split(w *work, from, to int) {
	// It draws for the lighter child, since a chance near 1 would have lost the other's digits.
	p, drawn, lighter, heavier := w.held[2][:to-from], w.heldN[:to-from], &w.givenN, &w.siblings
	row, left := from%t.rows, 2*(from-from%t.rows)
	for i := range p {
		l, r := left+row, left+row+t.rows
		if t.sums[r] < t.sums[l] {
			l, r = r, l
		}
		p[i], lighter[i], heavier[i] = t.sums[l]/max(t.sums[from+i], tiny), int64(l), int64(r)
		if row++; row == t.rows {
			row, left = 0, left+2*t.rows
		}
	}
	w.binomials(drawn, t.counts[from:to], p)
	for i, count := range drawn {
		t.counts[lighter[i]], t.counts[heavier[i]] = count, t.counts[from+i]-count
	}
}
