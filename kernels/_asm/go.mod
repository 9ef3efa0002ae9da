module github.com/winnow/winnow/kernels/_asm

go 1.26.0
