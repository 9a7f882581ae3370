package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"strings"
)

// assembleARM64 writes text, since avo knows only x86.
func assembleARM64(kernels []kernel) string {
	var text strings.Builder
	text.WriteString("#include \"textflag.h\"\n")
	for _, k := range kernels {
		offsets, size := frameLayout(k.signature)
		fmt.Fprintf(&text, "\n// func %sNEON%s\nTEXT ·%[1]sNEON(SB), NOSPLIT, $0-%[3]d\n", k.name, k.signature, size)
		m := &arm64{text: &text, offsets: offsets}
		k.body(m)
		m.emit("RET")
	}
	return text.String()
}

// frameLayout places the arguments and the result of a signature in which every
// float32 comes after the pointers and ints.
func frameLayout(signature string) (offsets map[string]int, size int) {
	expression, err := parser.ParseExpr("func" + signature)
	if err != nil {
		panic(err)
	}
	function := expression.(*ast.FuncType)
	offsets = map[string]int{}
	for _, field := range function.Params.List {
		for _, name := range field.Names {
			offsets[name.Name] = size
			if types.ExprString(field.Type) == "float32" {
				size += 4
			} else {
				size += 8
			}
		}
	}
	if function.Results != nil {
		offsets["ret"] = size
		size += 4
	}
	return offsets, size
}

// arm64 is NEON. R0 and R1 are its scratch registers.
type arm64 struct {
	text    *strings.Builder
	offsets map[string]int // of the arguments, in bytes
	words   word
	loops   int
}

func (m *arm64) emit(format string, args ...any) { fmt.Fprintf(m.text, "\t"+format+"\n", args...) }

// encode spells out an instruction that Go's assembler lacks.
func (m *arm64) encode(name string, opcode uint32, registers ...vec) {
	operands := make([]string, len(registers))
	for i, r := range registers {
		opcode |= uint32(r) << []int{0, 5, 16}[i]
		operands[i] = fmt.Sprintf("V%d", r)
	}
	m.emit("WORD $0x%08x // %s %s", opcode, name, strings.Join(operands, ", "))
}

func (m *arm64) width() int { return 16 }

func (m *arm64) argument(name string) word {
	w := m.newWord()
	m.emit("MOVD %s+%d(FP), R%d", name, m.offsets[name], w)
	return w
}

func (m *arm64) broadcastArgument(dst vec, name string) {
	m.emit("FMOVS %s+%d(FP), F%d", name, m.offsets[name], dst)
	m.emit("VDUP V%d.S[0], V%[1]d.S4", dst)
}

func (m *arm64) returnSum(v, _ vec) {
	m.encode("FADDP", 0x6e20d400, v, v, v)
	m.encode("FADDP", 0x6e20d400, v, v, v)
	m.emit("FMOVS F%d, ret+%d(FP)", v, m.offsets["ret"])
}

func (m *arm64) newWord() word {
	m.words++
	return 1 + m.words
}

func (m *arm64) copyWord(dst, src word)      { m.emit("MOVD R%d, R%d", src, dst) }
func (m *arm64) setWord(dst word, value int) { m.emit("MOVD $%d, R%d", value, dst) }
func (m *arm64) advance(w word, bytes int)   { m.emit("ADD $%d, R%d", bytes, w) }
func (m *arm64) advanceBy(w, bytes word)     { m.emit("ADD R%d, R%d", bytes, w) }

func (m *arm64) lookup(base word, entry address) address {
	m.emit("MOVW %d(R%d), R1", entry.offset, entry.base)
	m.emit("ADD R1<<2, R%d, R1", base)
	return address{base: 1}
}

func (m *arm64) loop(count word, step int, body func()) {
	m.loops++
	label := fmt.Sprint("loop", m.loops)
	fmt.Fprintf(m.text, "%s:\n", label)
	body()
	m.emit("SUBS $%d, R%d", step, count)
	m.emit("BGT %s", label)
}

func (m *arm64) load(dst vec, src address)            { m.emit("FMOVQ %d(R%d), F%d", src.offset, src.base, dst) }
func (m *arm64) store(dst address, src vec)           { m.emit("FMOVQ F%d, %d(R%d)", src, dst.offset, dst.base) }
func (m *arm64) loadQuad(dst vec, _ int, src address) { m.load(dst, src) }
func (m *arm64) move(dst, src vec)                    { m.emit("VMOV V%d.B16, V%d.B16", src, dst) }
func (m *arm64) intToFloat(dst, src vec)              { m.encode("SCVTF", 0x4e21d800, dst, src) }
func (m *arm64) shiftLeft(dst, src vec, bits int)     { m.emit("VSHL $%d, V%d.S4, V%d.S4", bits, src, dst) }

func (m *arm64) loadInt16(dst vec, src address) {
	m.emit("FMOVD %d(R%d), F%d", src.offset, src.base, dst)
	m.encode("SXTL", 0x0f10a400, dst, dst)
}

func (m *arm64) broadcast(dst vec, src address) {
	m.emit("ADD $%d, R%d, R0", src.offset, src.base)
	m.emit("VLD1R (R0), [V%d.S4]", dst)
}

func (m *arm64) fill(dst vec, bits uint32) {
	m.emit("MOVD $0x%08x, R0", bits)
	m.emit("VDUP R0, V%d.S4", dst)
}

var neonInstructions = map[operation]struct {
	name   string
	opcode uint32
}{
	add:             {"FADD", 0x4e20d400},
	subtract:        {"FSUB", 0x4ea0d400},
	multiply:        {"FMUL", 0x6e20dc00},
	divide:          {"FDIV", 0x6e20fc00},
	maximum:         {"FMAX", 0x4e20f400},
	minimum:         {"FMIN", 0x4ea0f400},
	addProduct:      {"FMLA", 0x4e20cc00},
	subtractProduct: {"FMLS", 0x4ea0cc00},
	and:             {"AND", 0x4e201c00},
	or:              {"ORR", 0x4ea01c00},
	zipLow:          {"ZIP1", 0x4e803800},
	zipHigh:         {"ZIP2", 0x4e807800},
}

func (m *arm64) do(op operation, dst, a, b vec) {
	m.encode(neonInstructions[op].name, neonInstructions[op].opcode, dst, a, b)
}

func (m *arm64) keepIfGreater(dst, src, a, b vec) {
	m.encode("FCMGT", 0x6ea0e400, dst, a, b)
	m.do(and, dst, dst, src)
}
