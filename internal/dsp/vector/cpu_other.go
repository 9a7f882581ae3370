//go:build noasm || !(amd64 || arm64)

package vector

func supported() []kernels { return nil }
