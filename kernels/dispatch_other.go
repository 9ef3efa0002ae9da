//go:build !(amd64 || arm64) || purego

package kernels

func vectorSets() []*set { return nil }
