package flac

import "sync"

// crcTables[n][b] is the checksum of the byte b followed by n zero bytes.
var crcTables = sync.OnceValue(func() *[4][256]uint16 {
	const polynomial = 0x8005 // x^16 + x^15 + x^2 + 1
	var tables [4][256]uint16
	for b := range 256 {
		crc := uint16(b) << 8
		for n := range tables {
			for range 8 {
				crc = crc<<1 ^ (crc>>15)*polynomial
			}
			tables[n][b] = crc
		}
	}
	return &tables
})

func crc16(b []byte) (crc uint16) {
	t := crcTables()
	for ; len(b) >= 4; b = b[4:] {
		crc = t[3][byte(crc>>8)^b[0]] ^ t[2][byte(crc)^b[1]] ^ t[1][b[2]] ^ t[0][b[3]]
	}
	for _, x := range b {
		crc = crc<<8 ^ t[0][byte(crc>>8)^x]
	}
	return crc
}
