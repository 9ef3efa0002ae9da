package job

import (
	"errors"
	"strings"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/fault"
)

var flagsForGo = strings.NewReplacer(
	fault.DropLogConcave, "use --method auto",
	fault.UseHull, "use --method auto without --proposal and --bound",
	fault.GiveHint, "",
	fault.GiveStart, "",
	"bound the support", "bound the support with --min and --max",
	"limit the support", "limit the support with --min and --max",
	"narrow the support", "narrow the support with --min and --max",
)

// InFlags returns an error's message, with the library's advice put in terms of the command.
func InFlags(err error) string {
	if _, ok := errors.AsType[*engine.Error](err); ok {
		return flagsForGo.Replace(err.Error())
	}
	return err.Error()
}
