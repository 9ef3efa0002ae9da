package ars

import (
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/single"
)

func init() {
	single.Register(func(b *engine.Block, s *Sampler) (single.Table, error) { return s.finalTable(b) })
	single.Register(func(b *engine.Block, s *DiscreteSampler) (single.Table, error) { return s.finalTable(b) })
}

func (s *sampler) finalTable(b *engine.Block) (single.Table, error) {
	t, err := s.schedule.table(b, lastStage)
	return single.Table{Strips: t}, err
}
