// Command released writes the AVX-512 loops of package kernels that are older than the compiler in the parent folder.
// They have passed on real CPUs, and the compiler's AVX-512 has not, so they stay as they are and nothing is added here.
// Run it with go generate in the folder kernels.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("!purego")
	var v isa
	v.arithmetic()
	v.elementary()
	v.random()
	v.strips()
	v.alias()
	v.accept()
	build.Generate()
}
