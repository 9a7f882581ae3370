package sink

import (
	"context"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export/csv"
	"github.com/prosody/prosody/pitch"
)

const blocksBehind = 8 // of frames, that may wait to be written

// StreamF0 writes the f0 of a sound as CSV while it is tracked, in constant memory.
func StreamF0(w io.Writer, s audio.Stream, o prosody.Options, stats *Statistics) (warnings []string, err error) {
	if o.AutoRange {
		s, o.Pitch, err = pitch.FitRange(s, o.Pitch)
		if err != nil {
			return nil, err
		}
	}
	var excluded pitch.Excluded
	table := csv.NewF0Writer(w)
	err = scanAhead(s, o.Pitch, func(block *pitch.Track) error {
		stats.f0.AddBlock(block)
		excluded.Add(block.Excluded)
		stats.Duration = block.Duration
		return table.Write(block)
	})
	closeErr := table.Close() // also after a failure, so that the frames up to it are written
	if err == nil {
		err = closeErr
	}
	return excluded.Warnings(o.Pitch, stats.Duration), err
}

// scanAhead is like [pitch.Scan], but goes on tracking while emit is at work.
func scanAhead(s audio.Stream, o pitch.Options, emit func(block *pitch.Track) error) error {
	if o.Workers <= 1 {
		return pitch.Scan(s, o, emit)
	}
	filled, spent := make(chan *pitch.Track, blocksBehind), make(chan *pitch.Track, blocksBehind)
	for range blocksBehind {
		spent <- new(pitch.Track)
	}
	group, ctx := errgroup.WithContext(context.Background())
	group.Go(func() error {
		defer close(filled)
		return pitch.Scan(s, o, func(block *pitch.Track) error {
			select {
			case spare := <-spent:
				filled <- copyFrames(spare, block)
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
	})
	group.Go(func() error {
		for block := range filled {
			if err := emit(block); err != nil {
				return err
			}
			spent <- block
		}
		return nil
	})
	return group.Wait()
}

// copyFrames copies what an f0 file holds of a block: all but its intensity.
func copyFrames(dst, block *pitch.Track) *pitch.Track {
	dst.Start = block.Start
	dst.Step = block.Step
	dst.Duration = block.Duration
	dst.Excluded = block.Excluded
	dst.F0 = append(dst.F0[:0], block.F0...)
	dst.Confidence = append(dst.Confidence[:0], block.Confidence...)
	return dst
}
