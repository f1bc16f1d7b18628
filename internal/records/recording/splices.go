package recording

import (
	"hash/crc32"
	"os"
	"sync"
)

// Splices tells apart copies of a recording that are of one size. A call that has moved between
// servers and back leaves each with a file of several takes, which may differ only in the middle.
type Splices struct {
	archive *Archive

	mu    sync.Mutex
	byDay map[string]map[string]splice
}

// splice is what was found in a file of some size and age. The sum is 0 for a file of one take.
type splice struct {
	size, changed int64
	sum           uint32
}

// splicedDays is how many days' findings are remembered.
const splicedDays = 4

// NewSplices reads nothing yet.
func NewSplices(archive *Archive) *Splices {
	return &Splices{archive: archive, byDay: map[string]map[string]splice{}}
}

// Sums gives a checksum of each of a day's files that has more than one take, by name.
func (s *Splices) Sums(day string) map[string]uint32 {
	s.mu.Lock()
	defer s.mu.Unlock()
	sums, found := map[string]uint32{}, map[string]splice{}
	for name, info := range s.archive.files(day) {
		now := s.byDay[day][name]
		if now.size != info.Size() || now.changed != info.ModTime().UnixNano() {
			path, _ := s.archive.File(name) // files gives only good names
			now = splice{info.Size(), info.ModTime().UnixNano(), spliceSum(path, info.Size()/blockBytes)}
		}
		if found[name] = now; now.sum != 0 {
			sums[name] = now.sum
		}
	}
	if len(s.byDay) >= splicedDays && s.byDay[day] == nil {
		clear(s.byDay)
	}
	s.byDay[day] = found
	return sums
}

// spliceSum reads only the blocks' headers, which hold their own checksums. What cannot be read counts as zeros.
func spliceSum(path string, blocks int64) (sum uint32) {
	file, err := os.Open(path)
	if err != nil || blocks == 0 {
		_ = file.Close() // it may be nil
		return 0
	}
	defer file.Close()
	headerAt := func(index int64) (h [headerBytes]byte) {
		_, _ = file.ReadAt(h[:], index*blockBytes)
		return h
	}
	const takeAt = 8
	if first, last := headerAt(0), headerAt(blocks-1); [4]byte(first[takeAt:]) == [4]byte(last[takeAt:]) {
		return 0
	}
	for index := range blocks {
		h := headerAt(index)
		sum = crc32.Update(sum, crc32.IEEETable, h[:])
	}
	return sum
}
