//go:build !amd64 || purego

package kernels

func vectorLoops() []*loops { return nil }
