package layout

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// openWorkbook turns each sheet into text with semicolons, which any layout can
// read. Sheets are separate instances, unless two hold Taillard's matrices.
func openWorkbook(data []byte, name, wanted string) (*document, error) {
	sheets, err := readSheets(data)
	if errors.Is(err, errTooManyBytes) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	var skipped []error
	sheets = slices.DeleteFunc(sheets, func(sheet *document) bool {
		isNotes := fitTable(sheet) != marked && len(dataRows(sheet.rows())) < 2 && !sheet.tooLarge && !strings.EqualFold(sheet.title, wanted) && announces(sheet.title) == noMatrix
		if isNotes && hasDigit(sheet.text) {
			skipped = append(skipped, fmt.Errorf("ignored the sheet %q, which holds no instance", sheet.title))
		}
		return isNotes
	})
	if len(sheets) == 0 {
		return nil, errNoNumbers
	}
	if len(sheets) == 2 {
		if both := joinMatrices(sheets[0], sheets[1]); both != nil {
			sheets = []*document{both}
		}
	}
	doc, err := pickDocument(&document{name: name}, sheets, wanted)
	if err == nil && len(sheets) == 1 {
		doc.warnings = skipped
	}
	return doc, err
}

// joinMatrices makes one document of two sheets, if they hold durations and machines.
func joinMatrices(first, second *document) *document {
	both := new(document)
	for _, sheet := range []*document{first, second} {
		if fitTable(sheet) == marked || fitTaillard(sheet) == marked || sheet.tooLarge {
			return nil
		}
		both.parsed = append(both.parsed, row{place: place{sheet.title, 0}, kind: commentRow, text: sheet.title})
		both.parsed = append(both.parsed, sheet.rows()...)
	}
	if fitTaillard(both) < shaped {
		return nil
	}
	return both
}

func readSheets(data []byte) (sheets []*document, err error) {
	// excelize trusts the indexes inside a workbook, and a damaged one can make it panic.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return nil, err
	}
	defer book.Close()
	room := maxBytes
	for _, name := range book.GetSheetList() {
		text, err := sheetText(book, name, room)
		if err != nil {
			return nil, err
		}
		room -= len(text)
		sheets = append(sheets, &document{text: text, start: place{name, 1}, title: name})
	}
	return sheets, nil
}

func sheetText(book *excelize.File, name string, room int) (string, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return "", err
	}
	defer rows.Close()
	var text strings.Builder
	out := csv.NewWriter(&text)
	out.Comma = ';'
	for count := 0; rows.Next(); count++ {
		// A cell's format may round 2.5 to 3, so only the stored value will do.
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return "", err
		}
		for c, cell := range cells {
			cells[c] = cellText(cell)
		}
		_ = out.Write(cells) // writing to memory cannot fail
		if text.Len() > room || count > excelize.TotalRows {
			return "", errTooManyBytes
		}
	}
	out.Flush()
	return text.String(), rows.Error()
}

// cellText keeps a cell on one line, and rounds a formula's 3.0000000000000004 to
// the 15 digits that a spreadsheet shows.
func cellText(cell string) string {
	if _, ok := plainWhole(cell); ok {
		return cell
	}
	if len(cell) > 16 && strings.Contains(cell, ".") {
		if f, err := strconv.ParseFloat(cell, 64); err == nil {
			return strconv.FormatFloat(f, 'g', 15, 64)
		}
	}
	return cleanName(cell)
}
