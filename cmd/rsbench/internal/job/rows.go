package job

func (p *plan) byRows() error { return UsageError("this release cannot sample that") }
