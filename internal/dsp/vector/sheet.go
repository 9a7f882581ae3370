package vector

import "unsafe"

// Columns is the length of a Row. It is three strips of three AVX-512 vectors,
// and not a power of two, which would crowd a column into a few cache sets.
const Columns = 144

// Strip is the number of columns that the widest kernel does at once.
const Strip = Columns / 3

// Covering rounds a number of columns up to whole strips, but to no more than [Columns].
func Covering(columns int) int { return min((columns+Strip-1)/Strip*Strip, Columns) }

// A Row holds one quantity for consecutive frames. With frames in the lanes, every
// kernel does to a vector what its Go twin does to a number.
type Row [Columns]float32

// A Sheet is consecutive rows. It must come from [NewSheet], or be a slice of one.
//
// A kernel reaches neighbouring frames by reading a row shifted. Past the end of
// the row it meets the next one, so the outermost columns of a result mean nothing.
type Sheet []Row

// NewSheet returns rows of zeros that start on a cache line, with a spare row at
// either end for shifted reads.
func NewSheet(rows int) Sheet {
	cells := make([]float32, (rows+2)*Columns+Lanes)
	misalignment := int(uintptr(unsafe.Pointer(&cells[0]))/4) % Lanes
	return unsafe.Slice((*Row)(cells[Columns+(Lanes-misalignment)%Lanes:]), rows)
}

// Cells returns the rows as one slice.
func (s Sheet) Cells() []float32 { return unsafe.Slice(&s[0][0], len(s)*Columns) }

// Shifted is like [Sheet.Cells], but each column holds the frame that comes shift later.
func (s Sheet) Shifted(shift int) []float32 { return s.padded()[Columns+shift:][:len(s)*Columns] }

func (s Sheet) padded() []float32 {
	return unsafe.Slice((*float32)(unsafe.Add(unsafe.Pointer(&s[0]), -4*Columns)), (len(s)+2)*Columns)
}

// A Tap names a row of a sheet, shifted by less than a row's length.
type Tap struct{ Row, Shift int }

func (t Tap) offset() int32 {
	if t.Row < 0 || t.Shift <= -Columns || t.Shift >= Columns {
		panic("vector: tap outside the sheet")
	}
	return int32(t.Row*Columns + t.Shift)
}

func (s Sheet) at(offset int32) *Row { return (*Row)(s.padded()[Columns+offset:]) }

// SampleTap finds a sample in a sheet that holds a signal, one frame to a column
// and so many rows to a frame. Samples count from the top of each column.
func SampleTap(sample, rows int) Tap {
	row := (sample%rows + rows) % rows
	return Tap{row, (sample - row) / rows}
}

// Transpose sets dst[r*stride+c] to src[starts[c]+r], for r up to rows, a multiple
// of 4. The number of starts is a multiple of [Lanes].
func Transpose(dst []float32, stride int, src []float32, starts []int32, rows int) {
	if rows <= 0 || rows%4 != 0 || len(starts)%Lanes != 0 || stride < len(starts) {
		panic("vector: bad shape to transpose")
	}
	if fast.transpose != nil {
		var last uint32
		for _, start := range starts {
			last = max(last, uint32(start))
		}
		_ = src[int(last)+rows-1]
		_ = dst[(rows-1)*stride+len(starts)-1]
		fast.transpose(&dst[0], &src[0], &starts[0], len(starts), rows, 4*stride)
		return
	}
	for c, start := range starts {
		for r, x := range src[start:][:rows] {
			dst[r*stride+c] = x
		}
	}
}

// Evenly returns n starts for [Transpose] that are a step apart.
func Evenly(n, step int) []int32 {
	starts := make([]int32, n)
	for i := range starts {
		starts[i] = int32(i * step)
	}
	return starts
}
