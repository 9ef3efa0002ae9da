//go:build !purego

package kernels

func vectorSets() []*set { return []*set{{"neon"}} }
