//go:build !purego

package kernels

func vectorLoops() []*loops { return []*loops{{name: "neon"}} }
