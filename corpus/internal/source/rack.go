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

// A Rack keeps sources open between their segments. Without it, each
// segment of a compressed or piped recording would decode all that is before it.
type Rack struct {
	Size      int // tapes that may stay open
	mutex     sync.Mutex
	converter converter
	idle      []*tape // the longest unused first
}

// take returns a tape that has not passed the start of a recording.
func (rack *Rack) take(ctx context.Context, e *catalog.Entry) (*tape, error) {
	if t := rack.takeIdle(e); t != nil {
		return t, nil
	}
	decoder, closer, err := rack.open(ctx, e)
	if err != nil {
		return nil, err
	}
	stream, err := decoder.Channel(e.Channel)
	if err != nil {
		return nil, errors.Join(err, closer())
	}
	return &tape{origin: originOf(e), channel: e.Channel, decoder: decoder, stream: stream, close: closer}, nil
}

// Expect tells the rack which entries come next, so that it can have ffmpeg convert many at once.
func (rack *Rack) Expect(entries []*catalog.Entry) { rack.converter.plan(entries, rack.Size > 1) }

func (rack *Rack) open(ctx context.Context, e *catalog.Entry) (*audio.Decoder, func() error, error) {
	if path := rack.converter.take(e); path != "" {
		decoder, err := audio.Open(path)
		return decoder, func() error { return errors.Join(decoder.Close(), os.Remove(path)) }, err
	}
	return Open(ctx, e)
}

func (rack *Rack) takeIdle(e *catalog.Entry) *tape {
	rack.mutex.Lock()
	defer rack.mutex.Unlock()
	for i, t := range slices.Backward(rack.idle) {
		if t.origin == originOf(e) && t.channel == e.Channel && t.position <= t.sampleAt(e.Start) {
			rack.idle = slices.Delete(rack.idle, i, i+1)
			return t
		}
	}
	return nil
}

func (rack *Rack) put(t *tape) {
	rack.mutex.Lock()
	defer rack.mutex.Unlock()
	rack.idle = append(rack.idle, t)
	if len(rack.idle) > rack.Size {
		_ = rack.idle[0].close() // all that was wanted of it has been read
		rack.idle = slices.Delete(rack.idle, 0, 1)
	}
}

// Close closes the sources that are still open.
func (rack *Rack) Close() {
	for _, t := range rack.idle {
		_ = t.close() // as in put
	}
	rack.idle = nil
	rack.converter.clear()
}
