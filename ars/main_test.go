package ars_test

import (
	"os"
	"testing"

	"github.com/winnow/winnow/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}
