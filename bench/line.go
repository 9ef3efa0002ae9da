package main

import (
	"slices"

	"github.com/winnow/winnow/kernels"
)

// These kinds have one fixed density on a line. They share their contenders, which the first lists.
const densityKind = "densities"

func init() {
	kinds = append(kinds,
		kind{densityKind, densityRows(), slices.Concat(floors(), winnowContenders(), goPeers()), linePeers},
		kind{name: "reject", rows: rejectRows()},
		kind{name: "setup", rows: setupRows()},
		kind{name: "cores", rows: coreRows()})
}

// versus returns a row for one of winnow's methods, with its targets on AVX2 and on AVX-512.
func versus(name string, j job, method string, against side, target, wide float64) row {
	return row{name: name, own: side{j, byWinnow, method}, against: against, target: target, wide: wide}
}

func unuran(j job) side { return side{j, byUnuran, ""} }

func densityRows() (rows []row) {
	for _, d := range densities {
		rows = append(rows, versus(d.name+"/formula", d.job, onFormula, unuran(d.job), 13, 15))
	}
	rows = append(rows, versus("table", table, onAlias, unuran(table), 13, 15))
	if (kernels.Kernel{}).String() == "avx512" { // elsewhere AVX2 is the best kernel, or absent
		for _, d := range densities {
			rows = append(rows, versus(d.name+"/avx2", d.job, onAVX2, unuran(d.job), 13, 13))
		}
	}
	for _, d := range densities {
		rows = append(rows, versus(d.name+"/go", d.job, onGo, unuran(d.job), 4, 4))
	}
	for _, d := range logConcave {
		rows = append(rows, versus(d.name+"/func", d.job, onFunc, side{d.job, byWinnow, onFormula}, 0.9, 0.9))
	}
	for _, d := range []density{cauchy, twoModes} {
		r := versus(d.name+"/cost", d.job, onFormula, side{normal.job, byWinnow, onFormula}, 1.3, 1.3)
		r.cost = true
		rows = append(rows, r)
	}
	return append(rows,
		versus("normal/rand", normal.job, onFormula, side{normal.job, byRand, ""}, 9, 9),
		versus("normal/next", normal.job, onNext, side{normal.job, byRand, ""}, 3, 3))
}

func rejectRows() []row {
	best, stock := side{normalCauchy, byGonum, ""}, side{normalCauchy, byGonum, studentsT}
	return []row{
		versus("normal-cauchy", normalCauchy, onGallery, best, 25, 50),
		versus("normal-cauchy/func", normalCauchy, onFunc, best, 0, 10),
		versus("normal-cauchy/logfunc", normalCauchy, onLogFunc, best, 0, 10),
		versus("normal-cauchy/stock", normalCauchy, onGallery, stock, 0, 0),
		versus("normal-cauchy/func/stock", normalCauchy, onFunc, stock, 0, 0),
		versus("semicircle-box", semicircleBox, onGallery, side{semicircleBox, byLoop, ""}, 6, 12),
	}
}

func setupRows() (rows []row) {
	for i, target := range []float64{0.7, 6} {
		for _, d := range logConcave {
			j := d.setups()[i]
			rows = append(rows, versus(j.name, j, onFunc, unuran(j), target, target))
		}
	}
	return append(rows, versus("gibbs", gibbs, onOneShot, unuran(gibbs), 2, 2))
}

func coreRows() []row {
	return []row{
		versus("workers", parallel, twoWorkers, side{parallel, byWinnow, oneWorker}, 1.9, 1.9),
		versus("1GiB", gibibyte, allCores, side{gibibyte, byFloor, "write loop"}, 0.6, 0.6),
		versus("1GiB/clear", gibibyte, allCores, side{gibibyte, byFloor, "clear"}, 0, 0),
	}
}
