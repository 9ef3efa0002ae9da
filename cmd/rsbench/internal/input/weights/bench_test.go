package weights

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"
)

func BenchmarkRead(b *testing.B) {
	for _, kind := range []string{"alone", "labelled"} {
		for _, rows := range []int{1e6, 1e7} {
			b.Run(fmt.Sprintf("%s/%d", kind, rows), func(b *testing.B) {
				random := rand.New(rand.NewPCG(1, 2))
				var file []byte
				for i := range rows {
					if kind == "labelled" {
						file = fmt.Appendf(file, "item%08d,", i)
					}
					file = fmt.Appendf(file, "%.6f\n", random.Float64())
				}
				b.SetBytes(int64(len(file)))
				b.ReportAllocs()
				for b.Loop() {
					if table, err := Read(bytes.NewReader(file), Options{}); err != nil || len(table.Weights) != rows {
						b.Fatalf("want %d rows; error %v", rows, err)
					}
				}
			})
		}
	}
}
