package dist

import (
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/single"
)

func init() {
	single.Register(func(b *engine.Block, c *Continuous) (single.Table, error) { return single.Find(b, c.sampler) })
	single.Register(func(b *engine.Block, d *Discrete) (single.Table, error) { return single.Find(b, d.sampler) })
	single.Register(func(_ *engine.Block, a *Alias) (single.Table, error) { return single.Table{Columns: a.columns}, nil })
}
