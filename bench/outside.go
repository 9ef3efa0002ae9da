package main

import (
	"slices"
)

func init() {
	programs[byUnuran], programs[byGSL] = inC("unuran.c", "-lunuran"), inC("gsl.c", "-lgsl", "-lgslcblas")
	programs[byNumPy], programs[bySciPy] = inPython("python.py", "numpy"), inPython("python.py", "scipy")
}

// linePeers lists the contenders for one fixed density that run in child processes.
func linePeers(add adder) {
	addUnuran(add)
	addGSL(add)
	addNumPy(add)
	addSciPy(add)
}

type adder func(j job, by, method string, settings []string)

// addUnuran lists UNU.RAN's methods. In their settings, ratio is the least ratio of squeeze to hat, factor
// the relative size of the guide table or urn, points the number of starting points (for ARS, the most
// pieces), power TDR's c, and ia TDR's immediate acceptance.
func addUnuran(add adder) {
	inversion := grid("order=3 5", "resolution=1e-8 1e-10")
	// A fine hat and a large guide table spare branches, until they fall out of the cache.
	fine := []string{"ratio=0.99 0.997 0.999 0.9999", "factor=10 50 200 1000"}
	for _, d := range densities {
		if d.logConcave() {
			add(d.job, byUnuran, "ARS", grid("points=6 10 20 200"))
		}
		if d.name != twoModes.name {
			add(d.job, byUnuran, "TDR", append(grid(fine...), "ia=0,ratio=0.999,factor=50"))
			add(d.job, byUnuran, "AROU", grid(fine...))
		}
		add(d.job, byUnuran, "TABL", grid("ratio=0.95 0.99 0.997 0.999")) // a larger factor gains it nothing
		add(d.job, byUnuran, "PINV", inversion)
	}
	for _, d := range logConcave {
		few, many := d.setups()[0], d.setups()[1]
		add(few, byUnuran, "ARS", grid("points=6 10 20"))
		add(few, byUnuran, "TDR", append(grid("points=10 30", "ratio=0.8 0.9 0.99", "factor=10 30"), "power=0,points=10,ratio=0.9"))
		add(few, byUnuran, "AROU", grid("points=10 20 30 50", "ratio=0.9 0.95 0.99", "factor=5 15 40"))
		add(few, byUnuran, "TABL", grid("ratio=0.8 0.9 0.95"))
		add(few, byUnuran, "PINV", grid("order=3 5", "resolution=1e-8"))
		add(many, byUnuran, "ARS", grid("points=10"))
		add(many, byUnuran, "TDR", grid("ratio=0.99 0.999", "factor=50 200"))
		add(many, byUnuran, "AROU", grid("ratio=0.99 0.997 0.999", "factor=50 200 1000"))
		add(many, byUnuran, "TABL", grid("ratio=0.99 0.997"))
		add(many, byUnuran, "PINV", inversion)
	}
	add(table, byUnuran, "DAU", grid("factor=1 16 32 64 128 256"))
	add(table, byUnuran, "DGT", grid("factor=1 16 32 64 128 256"))
	// A new hull starts from fixed points within width of the hint, or from percentiles of the last hull.
	add(gibbs, byUnuran, "ARS", slices.Concat(grid("points=2 3", "width=0.5 0.6 0.8"), grid("points=2 3", "percentiles=1")))
}

func addGSL(add adder) {
	generators := []string{"sfc64=1", "taus2=1"}
	add(normal.job, byGSL, "gaussian_ziggurat", generators)
	add(gamma.job, byGSL, "gamma", generators)
	add(beta.job, byGSL, "beta", generators)
	add(semicircle.job, byGSL, "beta", generators)
	add(cauchy.job, byGSL, "cauchy", generators)
	add(twoModes.job, byGSL, "mixture", generators)
	add(table, byGSL, "discrete", generators)
}

func addNumPy(add adder) {
	sizes := grid("size=8192 65536 524288")
	add(normal.job, byNumPy, "standard_normal", sizes)
	add(gamma.job, byNumPy, "standard_gamma", sizes)
	add(beta.job, byNumPy, "beta", sizes)
	add(semicircle.job, byNumPy, "disc", sizes)
	add(semicircle.job, byNumPy, "box", sizes)
	add(semicircleBox, byNumPy, "box", sizes)
	add(cauchy.job, byNumPy, "standard_cauchy", sizes)
	add(cauchy.job, byNumPy, "tan", sizes)
	add(twoModes.job, byNumPy, "mixture", sizes)
	add(table, byNumPy, "choice", sizes)
}

func addSciPy(add adder) {
	const sizes = "size=8192 65536"
	for _, d := range densities {
		if d.name != twoModes.name {
			add(d.job, bySciPy, "TransformedDensityRejection", grid("ratio=0.99 0.999", sizes))
		}
		add(d.job, bySciPy, "NumericalInversePolynomial", grid("order=3 5", sizes))
	}
	add(table, bySciPy, "DiscreteAliasUrn", grid("factor=1 16 64 256", sizes))
	add(table, bySciPy, "DiscreteGuideTable", grid("factor=16 64 256", sizes))
}
