package source

import (
	"context"
	"errors"
	"os"
	"slices"
	"sync"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
)

// A DecoderCache keeps sources open between their segments. Without it, each
// segment of a compressed or piped recording would decode all that is before it.
type DecoderCache struct {
	Size      int // cursors that may stay open
	mutex     sync.Mutex
	converter converter
	idle      []*cursor // the longest unused first
}

// take returns a cursor on an entry's source that has not passed the entry's start.
func (cache *DecoderCache) take(ctx context.Context, e *catalog.Entry) (*cursor, error) {
	if c := cache.takeIdle(e); c != nil {
		return c, nil
	}
	decoder, closer, err := cache.open(ctx, e)
	if err != nil {
		return nil, err
	}
	stream, err := decoder.Channel(e.Channel)
	if err != nil {
		return nil, errors.Join(err, closer())
	}
	return &cursor{origin: originOf(e), channel: e.Channel, decoder: decoder, stream: stream, close: closer}, nil
}

// Expect tells the cache which entries come next, so that it can have ffmpeg convert many at once.
func (cache *DecoderCache) Expect(entries []*catalog.Entry) {
	cache.converter.plan(entries, cache.Size > 1)
}

func (cache *DecoderCache) open(ctx context.Context, e *catalog.Entry) (*audio.Decoder, func() error, error) {
	if path := cache.converter.take(e); path != "" {
		decoder, err := audio.Open(path)
		return decoder, func() error { return errors.Join(decoder.Close(), os.Remove(path)) }, err
	}
	return Open(ctx, e)
}

func (cache *DecoderCache) takeIdle(e *catalog.Entry) *cursor {
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	for i, c := range slices.Backward(cache.idle) {
		if c.origin == originOf(e) && c.channel == e.Channel && c.position <= c.sampleAt(e.Start) {
			cache.idle = slices.Delete(cache.idle, i, i+1)
			return c
		}
	}
	return nil
}

func (cache *DecoderCache) put(c *cursor) {
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	cache.idle = append(cache.idle, c)
	if len(cache.idle) > cache.Size {
		_ = cache.idle[0].close() // all that was wanted of it has been read
		cache.idle = slices.Delete(cache.idle, 0, 1)
	}
}

// Close closes the sources that are still open.
func (cache *DecoderCache) Close() {
	for _, c := range cache.idle {
		_ = c.close() // as in put
	}
	cache.idle = nil
	cache.converter.clear()
}
