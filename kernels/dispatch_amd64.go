//go:build !purego

package kernels

import "github.com/klauspost/cpuid/v2"

func vectorLoops() (all []*loops) {
	if !cpuid.CPU.Supports(cpuid.AVX, cpuid.AVX2, cpuid.FMA3, cpuid.POPCNT) {
		return nil
	}
	if cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512VL) {
		all = append(all, &loops{
			name: "avx512", width: 8,
			add: addAVX512, sub: subAVX512, mul: mulAVX512, div: divAVX512, min: minAVX512, max: maxAVX512,
			abs: absAVX512, sqrt: sqrtAVX512, floor: floorAVX512, exp: expAVX512, affine: affineAVX512,
			log: logAVX512, sin: sinAVX512, cos: cosAVX512, tan: tanAVX512,
			words: wordsAVX512, uniforms: uniformsAVX512, alias: aliasAVX512, strips: stripsAVX512, accept: acceptAVX512,
		})
	}
	return append(all, &loops{
		name: "avx2", width: 4,
		add: addAVX2, sub: subAVX2, mul: mulAVX2, div: divAVX2, min: minAVX2, max: maxAVX2,
		abs: absAVX2, sqrt: sqrtAVX2, floor: floorAVX2, exp: expAVX2, affine: affineAVX2,
		log: logAVX2, sin: sinAVX2, cos: cosAVX2, tan: tanAVX2,
		words: wordsAVX2, uniforms: uniformsAVX2, alias: aliasAVX2, strips: stripsAVX2, accept: acceptAVX2,
	})
}
