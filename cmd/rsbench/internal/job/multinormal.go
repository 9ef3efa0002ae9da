package job

var multiNormalEntry = Entry{"multinormal", "", "the normal with --cov FILE and --mean, within --min and --max"}

func (p *plan) multiNormal() error { return UsageError("this release cannot sample that") }
