// Command _asm generates the AVX2 and AVX-512 twins of the loops in package kernels. Each loop is
// written once, against isa. Run it with go generate in the parent folder.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("!purego")
	for _, v := range []isa{{"AVX512", 8}, {"AVX2", 4}} {
		v.arithmetic()
		v.elementary()
		v.random()
		v.strips()
		v.alias()
		v.accept()
	}
	build.Generate()
}
