//go:build !purego

package kernels

import "github.com/klauspost/cpuid/v2"

func vectorSets() (all []*set) {
	if !cpuid.CPU.Supports(cpuid.AVX, cpuid.AVX2, cpuid.FMA3, cpuid.BMI1, cpuid.POPCNT) {
		return nil
	}
	if cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512VL) {
		all = append(all, &set{"avx512", released{
			width: 8,
			add:   addAVX512, sub: subAVX512, mul: mulAVX512, div: divAVX512, min: minAVX512, max: maxAVX512,
			abs: absAVX512, sqrt: sqrtAVX512, floor: floorAVX512, exp: expAVX512, affine: affineAVX512,
			log: logAVX512, sin: sinAVX512, cos: cosAVX512, tan: tanAVX512,
			words: wordsAVX512, uniforms: uniformsAVX512, alias: aliasAVX512, strips: stripsAVX512, accept: acceptAVX512,
		}})
	}
	return append(all, &set{name: "avx2"})
}
