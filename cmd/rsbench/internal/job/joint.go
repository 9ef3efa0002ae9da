package job

// Joint is what a job knows of a target in several dimensions.
type Joint struct{}

func (p *plan) jointFormula() error { return UsageError("this release cannot sample that") }
