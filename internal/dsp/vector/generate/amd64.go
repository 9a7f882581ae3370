package main

import (
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

func assembleAMD64(kernels []kernel) (string, error) {
	context := build.NewContext()
	for _, set := range []string{"AVX512", "AVX2"} {
		for _, k := range kernels {
			context.Function(k.name + set)
			context.Attributes(attr.NOSPLIT)
			context.SignatureExpr("func" + k.signature)
			k.body(&amd64{Context: context, wide: set == "AVX512", scratch: context.GP64()})
			context.VZEROUPPER()
			context.RET()
		}
	}
	file, err := context.Result()
	if err != nil {
		return "", err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return "", err
	}
	text, err := printer.NewGoAsm(printer.Config{}).Print(file)
	_, body, _ := strings.Cut(string(text), "\n\n") // avo's own header
	return body, err
}

// amd64 is AVX2 with FMA or, if wide, AVX-512.
type amd64 struct {
	*build.Context
	wide    bool
	words   []reg.GPVirtual
	scratch reg.GPVirtual
	loops   int
}

var vectorRegisters = []reg.VecPhysical{
	reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7,
	reg.Z8, reg.Z9, reg.Z10, reg.Z11, reg.Z12, reg.Z13, reg.Z14, reg.Z15,
}

func xmm(v vec) reg.Register { return vectorRegisters[v].AsX() }
func ymm(v vec) reg.Register { return vectorRegisters[v].AsY() }

func (m *amd64) full(v vec) reg.Register {
	if m.wide {
		return vectorRegisters[v]
	}
	return ymm(v)
}

func (m *amd64) memory(a address) operand.Mem {
	mem := operand.Mem{Base: m.words[a.base], Disp: a.offset}
	if a.indexed {
		return mem.Idx(m.scratch, 4)
	}
	return mem
}

func (m *amd64) width() int { return int(m.full(0).Size()) }

func (m *amd64) argument(name string) word {
	w := m.newWord()
	m.Load(m.Param(name), m.words[w])
	return w
}

func (m *amd64) broadcastArgument(dst vec, name string) {
	argument, err := m.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	m.VBROADCASTSS(argument.Addr, m.full(dst))
}

func (m *amd64) returnSum(v, scratch vec) {
	if m.wide {
		m.VEXTRACTF64X4(operand.U8(1), m.full(v), ymm(scratch))
		m.VADDPS(ymm(scratch), ymm(v), ymm(v))
	}
	m.VEXTRACTF128(operand.U8(1), ymm(v), xmm(scratch))
	m.VADDPS(xmm(scratch), xmm(v), xmm(v))
	m.VMOVHLPS(xmm(v), xmm(v), xmm(scratch))
	m.VADDPS(xmm(scratch), xmm(v), xmm(v))
	m.VMOVSHDUP(xmm(v), xmm(scratch))
	m.VADDSS(xmm(scratch), xmm(v), xmm(v))
	m.VZEROUPPER() // before avo's store, which is SSE
	m.Store(xmm(v), m.ReturnIndex(0))
}

func (m *amd64) newWord() word {
	m.words = append(m.words, m.GP64())
	return word(len(m.words) - 1)
}

func (m *amd64) copyWord(dst, src word)      { m.MOVQ(m.words[src], m.words[dst]) }
func (m *amd64) setWord(dst word, value int) { m.MOVQ(operand.I32(value), m.words[dst]) }
func (m *amd64) advance(w word, bytes int)   { m.ADDQ(operand.I32(bytes), m.words[w]) }
func (m *amd64) advanceBy(w, bytes word)     { m.ADDQ(m.words[bytes], m.words[w]) }

func (m *amd64) lookup(base word, entry address) address {
	m.MOVLQSX(m.memory(entry), m.scratch)
	return address{base: base, indexed: true}
}

func (m *amd64) loop(count word, step int, body func()) {
	m.loops++
	label := fmt.Sprint("loop", m.loops)
	m.Label(label)
	body()
	m.SUBQ(operand.I32(step), m.words[count])
	m.JG(operand.LabelRef(label))
}

func (m *amd64) load(dst vec, src address)      { m.VMOVUPS(m.memory(src), m.full(dst)) }
func (m *amd64) loadInt16(dst vec, src address) { m.VPMOVSXWD(m.memory(src), m.full(dst)) }
func (m *amd64) broadcast(dst vec, src address) { m.VBROADCASTSS(m.memory(src), m.full(dst)) }
func (m *amd64) store(dst address, src vec)     { m.VMOVUPS(m.full(src), m.memory(dst)) }
func (m *amd64) move(dst, src vec)              { m.VMOVAPS(m.full(src), m.full(dst)) }
func (m *amd64) intToFloat(dst, src vec)        { m.VCVTDQ2PS(m.full(src), m.full(dst)) }

func (m *amd64) shiftLeft(dst, src vec, bits int) {
	m.VPSLLD(operand.U8(bits), m.full(src), m.full(dst))
}

func (m *amd64) loadQuad(dst vec, quad int, src address) {
	switch {
	case quad == 0:
		m.VMOVUPS(m.memory(src), xmm(dst))
	case m.wide:
		m.VINSERTF32X4(operand.U8(quad), m.memory(src), m.full(dst), m.full(dst))
	default:
		m.VINSERTF128(operand.U8(quad), m.memory(src), m.full(dst), m.full(dst))
	}
}

func (m *amd64) fill(dst vec, bits uint32) {
	if bits == 0 {
		m.VXORPS(xmm(dst), xmm(dst), xmm(dst))
		return
	}
	m.MOVL(operand.U32(bits), m.scratch.As32())
	m.VMOVD(m.scratch.As32(), xmm(dst))
	m.VBROADCASTSS(xmm(dst), m.full(dst))
}

func (m *amd64) do(op operation, dst, a, b vec) {
	instructions := map[operation]func(...operand.Op){
		add:             m.VADDPS,
		subtract:        m.VSUBPS,
		multiply:        m.VMULPS,
		divide:          m.VDIVPS,
		maximum:         m.VMAXPS,
		minimum:         m.VMINPS,
		addProduct:      m.VFMADD231PS,
		subtractProduct: m.VFNMADD231PS,
		and:             m.VANDPS,
		or:              m.VORPS,
		zipLow:          m.VUNPCKLPS,
		zipHigh:         m.VUNPCKHPS,
	}
	instructions[op](m.full(b), m.full(a), m.full(dst))
}

func (m *amd64) keepIfGreater(dst, src, a, b vec) {
	const greater = operand.U8(0x1e) // and neither is NaN
	if m.wide {
		m.VCMPPS(greater, m.full(b), m.full(a), reg.K1)
		m.VMOVAPS_Z(m.full(src), reg.K1, m.full(dst))
		return
	}
	m.VCMPPS(greater, m.full(b), m.full(a), m.full(dst))
	m.do(and, dst, dst, src)
}
