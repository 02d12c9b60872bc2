package interp

// evolution is u → v.
type evolution struct {
	copies   bool
	selector *stage // picks u; without one, u is the whole cell
	stages   pipeline
}

func (b *evolution) plan(p *plan, f *firing) {
	generates := b.stages.generates()
	p.eachCell(f, func(e *env) bool {
		u := p.available(e.cell, b.copies)
		if b.selector != nil && len(u) > 0 {
			u = p.pick(f, e, b.selector.call(e), u)
		}
		if len(u) == 0 && !generates {
			return false
		}
		if b.copies {
			p.reserve(e, f.rule.tree.Pos, float64(len(u)))
		} else {
			p.consume(e.cell, u)
		}
		if len(b.stages) == 0 {
			p.deliver(e.cell, u)
		} else {
			p.launch(f, e, b.stages, u)
		}
		return true
	})
}
