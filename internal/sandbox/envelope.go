package sandbox

import (
	"cmp"
	"net/http"
	"slices"

	"planday-connect/internal/planday"
)

// defaultPageSize is also the largest, where the table knows no other.
const defaultPageSize = 50

const unknownIDDetail = "Nothing has this ID."

type envelope[T any] struct {
	Data T `json:"data"`
}

type listPage[T any, P paging | totalOnly] struct {
	Data   []T `json:"data"`
	Paging P   `json:"paging"`
}

type paging struct {
	Offset int `json:"offset"`
	Limit  int `json:"limit"`
	Total  int `json:"total"`
}

type totalOnly struct {
	Total int `json:"total"`
}

// writeEmpty answers with the route's envelope, and nothing in it.
func writeEmpty(w *response, req apiRequest) {
	shape := req.route.Envelope
	if shape == planday.UnknownBody && req.route.Paging != planday.NotPaged {
		shape = planday.DataList
	}

	switch shape {
	case planday.DataList:
		writeList(w, req, []struct{}{})
	case planday.BareList:
		writeJSON(w, http.StatusOK, []struct{}{})
	case planday.BareObject, planday.OtherBody:
		writeJSON(w, http.StatusOK, struct{}{})
	default:
		writeData(w, struct{}{})
	}
}

func writeData[T any](w *response, data T) {
	writeJSON(w, http.StatusOK, envelope[T]{Data: data})
}

// writeOne answers with the row that is wanted, or with 404.
func writeOne[T any](w *response, list []T, isWanted func(T) bool) {
	index := slices.IndexFunc(list, isWanted)
	if index < 0 {
		writeProblem(w, http.StatusNotFound, unknownIDDetail)
		return
	}
	writeData(w, list[index])
}

// writeList answers with a list, paged as the route is.
func writeList[T any](w *response, req apiRequest, list []T) {
	switch req.route.Paging {
	case planday.NotPaged:
		writeData(w, list)
	case planday.TotalOnly:
		writeJSON(w, http.StatusOK, listPage[T, totalOnly]{Data: list, Paging: totalOnly{Total: len(list)}})
	default:
		writePage(w, req, list)
	}
}

// writePage answers with the part of a list that the request's offset and limit select.
func writePage[T any](w *response, req apiRequest, list []T) {
	limit := min(req.number("limit"), cmp.Or(req.route.MaxLimit, defaultPageSize))
	if limit < 1 {
		limit = defaultPageSize
	}
	offset := min(max(req.number("offset"), 0), len(list))
	end := min(offset+limit, len(list))

	writeJSON(w, http.StatusOK, listPage[T, paging]{
		Data:   list[offset:end],
		Paging: paging{Offset: offset, Limit: limit, Total: len(list)},
	})
}
