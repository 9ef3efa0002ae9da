package job

// Measured is what a job knows of a curve, a histogram or an image.
type Measured struct{}

func (p *plan) curve() error { return UsageError("this release cannot sample that") }

func (p *plan) histogram() error { return UsageError("this release cannot sample that") }

func (p *plan) image() error { return UsageError("this release cannot sample that") }
