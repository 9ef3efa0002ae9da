package main

import (
	"errors"
	"strings"
	"testing"
)

// BenchmarkSample times the contenders that are written in Go. Its names are key=value pairs, so that
//
//	benchstat -filter '.unit:ns/sample /job:normal' -row /by,/method,/source results.txt
//
// sets them side by side.
func BenchmarkSample(b *testing.B) {
	tidy := strings.NewReplacer(", ", "-", " ", "-", "/", "-")
	for _, c := range inProcess() {
		for _, setting := range c.settings {
			name := "job=" + c.job.name + "/by=" + tidy.Replace(c.by) + "/method=" + tidy.Replace(c.method)
			b.Run(strings.TrimSuffix(name+"/"+setting, "/"), func(b *testing.B) {
				r, err := c.open(setting)
				if errors.Is(err, errMissing) {
					b.Skip(err)
				} else if err != nil {
					b.Fatal(err)
				}
				defer r.close()
				b.ReportAllocs()
				b.ResetTimer()
				t, err := r.run(b.N)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(t.nsPerSample(), "ns/sample")
				if t.evaluations > 0 {
					b.ReportMetric(float64(t.evaluations)/float64(t.samples), "evaluations/sample")
				}
			})
		}
	}
}
