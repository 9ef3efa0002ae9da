//go:build !purego

package kernels

import "github.com/klauspost/cpuid/v2"

func vectorSets() (all []*set) {
	if !cpuid.CPU.Supports(cpuid.AVX, cpuid.AVX2, cpuid.FMA3, cpuid.BMI1, cpuid.POPCNT) {
		return nil
	}
	if cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512VL) {
		all = append(all, &set{"avx512"})
	}
	return append(all, &set{"avx2"})
}
