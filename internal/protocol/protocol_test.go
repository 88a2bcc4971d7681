package protocol

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheWordsFitAnEightyColumnScreen(t *testing.T) {
	for step, description := range descriptions {
		assert.LessOrEqual(t, len(description.Sentence), 76, step)
	}
	for _, parameter := range parameters {
		assert.LessOrEqual(t, len(parameter.Brief), 22, parameter.Name)
	}
}

func TestTheStepsAreNumberedAsInPlandaysGuide(t *testing.T) {
	for i, step := range append(slices.Clone(SignIn), Revoke) {
		assert.Equal(t, i+1, step.Describe().Number, step)
	}
}

func TestALinkJoinsAKnownParameterToANumberedStep(t *testing.T) {
	for place, link := range links {
		assert.NotEmpty(t, FindParameter(place.name).Meaning, place.name)
		assert.Positive(t, link.Other.Describe().Number, place.name)
	}
}
