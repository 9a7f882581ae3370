package schedule

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestShardsAreBalancedStableAndWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfNDistinct(rapid.String(), 1, 200, rapid.ID).Draw(t, "names")
		shuffled := rapid.Permutation(names).Draw(t, "shuffled")
		count := rapid.IntRange(1, 20).Draw(t, "count")
		var all []string
		for index := range count {
			sorted := func(names []string) []string {
				return slices.Sorted(slices.Values(Share(Shard{index, count}, names, func(name string) string { return name })))
			}
			part := sorted(names)
			fewer := sorted(names[1:])
			if spare := len(part) - len(names)/count; spare < 0 || spare > 1 || !slices.Equal(part, sorted(shuffled)) {
				t.Fatalf("shard %d has %q, and %q in another order", index, part, sorted(shuffled))
			}
			if left := slices.DeleteFunc(fewer, func(name string) bool { return slices.Contains(part, name) }); len(left) > 2 { // one across each of its two cuts
				t.Fatalf("one new name moved %q out of shard %d", left, index)
			}
			all = append(all, part...)
		}
		slices.Sort(all)
		if !slices.Equal(all, slices.Sorted(slices.Values(names))) {
			t.Fatalf("the shards hold %q", all)
		}
	})
}

func TestParseShard(t *testing.T) {
	if s, err := ParseShard("3/4"); s != (Shard{3, 4}) || err != nil {
		t.Errorf("got %v, %v", s, err)
	}
	for _, text := range []string{"", "3", "0/0", "4/4", "-1/4", "0/-4", "a/b", fmt.Sprint("0/", maxShards+1)} {
		if _, err := ParseShard(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
