package engine

import "github.com/winnow/winnow/internal/settings"

// Settings is about to be removed: use package internal/settings.
type Settings = settings.Settings

// Configure is about to be removed: use package internal/settings.
func Configure(options ...Option) (s Settings, err error) {
	if err := settings.Apply(&s, options); err != nil {
		return s, invalid(err.Error())
	}
	return s, nil
}
