package vary_test

import (
	"math"
	"slices"
	"testing"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/testkit"
	"github.com/winnow/winnow/internal/testkit/rowtest"
	"github.com/winnow/winnow/vary"
)

func drawsForEachRow() int {
	if testing.Short() {
		return 20_000
	}
	return 200_000
}

func TestEachRowFollowsItsOwnCDF(t *testing.T) {
	for _, f := range rowtest.Families {
		t.Run(f.Name, func(t *testing.T) {
			ps, err := f.PValues(t.Context(), vary.New(engine.Seed(1), engine.Workers(1)), f.Rows, drawsForEachRow())
			if err != nil {
				t.Fatal(err)
			}
			for i, p := range ps {
				if !(p >= testkit.Alarm) {
					t.Errorf("row %v: p = %.3g", f.Rows[i], p)
				}
			}
		})
	}
}

// A fault planted in the first row must show there, and only there.
func TestRowFitCatchesPlantedFaults(t *testing.T) {
	for _, f := range rowtest.Families {
		t.Run(f.Name, func(t *testing.T) {
			f.Rows = f.Rows[:2]
			nudged := slices.Clone(f.Rows[0])
			switch f.Name {
			case "PolyaGamma", "PolyaGammaSums", "VonMises", "Dirichlet", "Multinomial", "Categorical", "CategoricalLog":
				nudged[1] *= 1.15
			default:
				nudged[0] += 0.05 * math.Max(nudged[0], 1)
			}
			ps, err := f.PValues(t.Context(), vary.New(engine.Seed(1)), [][]float64{nudged, f.Rows[1]}, 200_000)
			if err != nil || !(ps[0] < testkit.Alarm && ps[1] >= testkit.Alarm) {
				t.Errorf("with %v for %v the p-values are %.3g, error %v", nudged, f.Rows[0], ps, err)
			}
		})
	}
}
