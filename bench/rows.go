package main

import (
	"regexp"
	"slices"
)

// winnow's ways of doing a job.
const (
	onFormula  = "formula"
	onAVX2     = "formula, AVX2"
	onGo       = "formula, plain Go"
	onFunc     = "Go function"
	onLogFunc  = "Go function, log"
	onAlias    = "Alias"
	onGallery  = "built in"
	onNext     = "Reader.Next"
	onOneShot  = "OneShot"
	oneWorker  = "one worker"
	twoWorkers = "two workers"
	allCores   = "all cores"
)

// anyPeer makes a side of all peers.
const anyPeer = "the fastest peer"

// A side picks contenders. Where it picks several, the fastest counts.
type side struct {
	job        job
	by, method string // an empty method means all
}

func (s side) picks(c contender) bool {
	return c.job.name == s.job.name && (c.by == s.by || s.by == anyPeer && c.isPeer()) && (s.method == "" || c.method == s.method)
}

// best returns the fastest result that s picks, or nil.
func (s side) best(results []result) *result {
	var best *result
	for i, r := range results {
		if s.picks(r.contender) && (best == nil || r.median() < best.median()) {
			best = &results[i]
		}
	}
	return best
}

// A row is one comparison.
type row struct {
	name         string
	own, against side
	target       float64 // the least ratio of speeds, or 0 if there is none
	cost         bool    // the ratio is of times instead, and the target is the most it may be
}

func (r row) ratio(own, against float64) float64 {
	if r.cost {
		return own / against
	}
	return against / own
}

func (r row) met(ratio float64) bool {
	if r.cost {
		return ratio <= r.target
	}
	return ratio >= r.target
}

func init() {
	kinds = append(kinds, kind{"line", lineRows(), slices.Concat(floors(), winnowContenders(), goPeers()), linePeers})
}

// lineRows compares samplers of one fixed density.
func lineRows() []row {
	var rows []row
	add := func(name string, j job, method string, against side, target float64) {
		rows = append(rows, row{name: name, own: side{j, byWinnow, method}, against: against, target: target})
	}
	unuran := func(j job) side { return side{j, byUnuran, ""} }

	for _, d := range densities {
		add(d.name+"/formula", d.job, onFormula, unuran(d.job), 15)
	}
	add("table", table, onAlias, unuran(table), 15)
	for _, d := range densities {
		add(d.name+"/avx2", d.job, onAVX2, unuran(d.job), 10)
	}
	for _, d := range densities {
		add(d.name+"/go", d.job, onGo, unuran(d.job), 4)
	}
	for _, d := range logConcave {
		add(d.name+"/func", d.job, onFunc, side{d.job, byWinnow, onFormula}, 0.9)
	}
	for _, d := range []density{cauchy, twoModes} {
		add(d.name+"/cost", d.job, onFormula, side{normal.job, byWinnow, onFormula}, 1.3)
		rows[len(rows)-1].cost = true
	}
	add("normal/rand", normal.job, onFormula, side{normal.job, byRand, ""}, 9)
	add("normal/next", normal.job, onNext, side{normal.job, byRand, ""}, 0)
	add("normal-cauchy", normalCauchy, onGallery, side{normalCauchy, byGonum, ""}, 40)
	add("normal-cauchy/func", normalCauchy, onFunc, side{normalCauchy, byGonum, ""}, 10)
	add("normal-cauchy/logfunc", normalCauchy, onLogFunc, side{normalCauchy, byGonum, ""}, 10)
	add("normal-cauchy/stock", normalCauchy, onGallery, side{normalCauchy, byGonum, studentsT}, 0)
	add("normal-cauchy/func/stock", normalCauchy, onFunc, side{normalCauchy, byGonum, studentsT}, 0)
	add("semicircle-box", semicircleBox, onGallery, side{semicircleBox, byLoop, ""}, 15)
	for i, target := range []float64{1, 6} {
		for _, d := range logConcave {
			j := d.setups()[i]
			add(j.name, j, onFunc, unuran(j), target)
		}
	}
	add("gibbs", gibbs, onOneShot, unuran(gibbs), 2)
	add("workers", parallel, twoWorkers, side{parallel, byWinnow, oneWorker}, 1.9)
	add("1GiB", gibibyte, allCores, side{gibibyte, byFloor, "write loop"}, 0.6)
	add("1GiB/clear", gibibyte, allCores, side{gibibyte, byFloor, "clear"}, 0)
	return rows
}

func matching(rows []row, only *regexp.Regexp) []row {
	return slices.DeleteFunc(rows, func(r row) bool { return !only.MatchString(r.name) })
}

// needed returns the contenders that the rows compare, and the uniform fill. Where a row is against a
// peer, all other peers on that job take part too, so that no win of theirs goes unseen.
func needed(contenders []contender, rows []row) []contender {
	return slices.DeleteFunc(contenders, func(c contender) bool {
		return c.job.name != uniform.name && !slices.ContainsFunc(rows, func(r row) bool {
			rival := c.isPeer() && r.against.by != byWinnow && c.job.name == r.own.job.name
			return rival || r.own.picks(c) || r.against.picks(c)
		})
	})
}
