//go:build !noasm

package vector

// Every arm64 processor has NEON.
func supported() []kernels { return []kernels{neon} }
