package layout

import (
	"cmp"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"psim/jssp"
)

// JSON comes as ScheduleOpt's list of records, one for each operation, or as
// JobShopLib's two matrices. A file may hold a list or an object of instances.

var jsonStart = regexp.MustCompile(`^\s*(//.*\n\s*)*(\{\s*["}]|\[\s*\{)`)

func fitJSON(doc *document) fit {
	if jsonStart.MatchString(doc.text) {
		return marked
	}
	return unlike
}

func parseJSON(doc *document) (jsonValue, error) {
	if !doc.validJSON && !json.Valid([]byte(doc.text)) {
		err := json.Unmarshal([]byte(doc.text), new(json.RawMessage))
		at := doc.start
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			at.line += strings.Count(doc.text[:syntax.Offset], "\n")
		}
		return jsonValue{}, at.errorf("the JSON is broken or truncated: %w", err)
	}
	doc.validJSON = true
	text := strings.TrimLeft(doc.text, " \t\n")
	at := doc.start
	at.line += strings.Count(doc.text[:len(doc.text)-len(text)], "\n")
	return jsonValue{at, strings.TrimSpace(text)}, nil
}

// jsonInstance holds the members of an object that mean something here.
type jsonInstance struct {
	name                     string
	records, times, machines jsonValue
	jobCount, machineCount   jsonValue
	unused                   []string // keys of other lists
}

func inspect(object jsonValue) (in jsonInstance) {
	if !object.isObject() {
		return in
	}
	for key, value := range object.items() {
		switch name := notAlnum.ReplaceAllString(strings.ToLower(key), ""); {
		case name == "name" || name == "instance" && !value.isObject():
			in.name = value.scalar()
		case value.isList() && (name == "data" || name == "operations") && in.records.text == "":
			in.records = value
		case value.isList() && slices.Contains([]string{"durationmatrix", "durationsmatrix", "durations", "processingtimes", "times"}, name):
			in.times = value
		case value.isList() && slices.Contains([]string{"machinesmatrix", "machinematrix", "machines"}, name):
			in.machines = value
		case value.isList() && strings.ContainsAny(value.text, "123456789"), isSetupKey(name) && value.isObject():
			in.unused = append(in.unused, key)
		case name == "jobs":
			in.jobCount = value
		case name == "machines":
			in.machineCount = value
		}
	}
	return in
}

func (in jsonInstance) found() bool { return in.records.text != "" || in.times.text != "" }

func splitJSON(doc *document) []*document {
	root, err := parseJSON(doc)
	if err != nil {
		return []*document{doc} // reading will report it
	}
	if in := inspect(root); in.found() {
		doc.title = in.name
		return []*document{doc}
	}
	var parts []*document
	for key, value := range root.items() {
		in := inspect(value)
		if !in.found() && root.isList() && parts == nil {
			break // a bare list of records
		}
		if root.isList() {
			key = in.name
		}
		if in.found() || root.isList() {
			parts = append(parts, &document{text: value.text, start: value.place, title: key, validJSON: true})
		}
	}
	if parts == nil {
		return []*document{doc}
	}
	return parts
}

func readJSON(doc *document, s *shop) error {
	root, err := parseJSON(doc)
	if err != nil {
		return err
	}
	in := inspect(root)
	for _, key := range in.unused {
		if isSetupKey(key) {
			return root.errorf("the key %q says that %w", key, errSetupTimes)
		}
		s.warn(root.place, "ignored the numbers under the key %q", key)
	}
	switch {
	case root.isList():
		return readJSONRecords(s, root)
	case in.records.text != "":
		err = readJSONRecords(s, in.records)
	case in.times.text != "" && in.machines.text != "":
		err = readJSONMatrices(s, in.times, in.machines)
	default:
		return errors.New(`the JSON holds no instance: expected the key "data" with a record for each operation, or "duration_matrix" and "machines_matrix"`)
	}
	if err != nil {
		return err
	}
	return checkJSONCounts(s, in)
}

// checkJSONCounts compares what was read with the size that the object states.
func checkJSONCounts(s *shop, in jsonInstance) error {
	if jobs, err := in.jobCount.whole(); err == nil && jobs != int64(len(s.jobs)) {
		return in.jobCount.errorf("the file promises %d jobs, but has %d: it may be truncated", jobs, len(s.jobs))
	}
	machines, err := in.machineCount.whole()
	if err != nil {
		return nil // the count is optional
	}
	if err := s.declare(in.machineCount.place, 1, machines); err != nil {
		return err
	}
	highest := s.highest
	for _, name := range s.machineNames {
		if number, ok := plainWhole(name); ok {
			highest = max(highest, number)
		}
	}
	switch {
	case highest > machines, highest == machines && slices.Contains(s.machineNames, "0"):
		return s.outOfRange(s.highestAt, highest)
	case len(s.machineNames) > s.machines:
		return in.machineCount.errorf("the file declares %d machines, but uses %d", machines, len(s.machineNames))
	case s.machineNames != nil:
		s.machines = len(s.machineNames)
	}
	return nil
}

func readJSONRecords(s *shop, list jsonValue) error {
	var rs records
	var keys, values []string
	var c columns
	warned := map[string]bool{}
	for _, record := range list.items() {
		if !record.isObject() {
			return record.errorf("expected a record with a job, a machine and a duration, found %.40s", record.text)
		}
		keys, values = keys[:0], values[:0]
		for key, value := range record.items() {
			text := strings.TrimSpace(value.scalar())
			if strings.HasSuffix(value.text, ".000") {
				text = strings.TrimSuffix(text, ".000") // in JSON, a point never parts thousands
			}
			keys, values = append(keys, key), append(values, text)
		}
		if c.titles == nil || !slices.Equal(keys, c.titles) {
			if c = findColumns(slices.Clone(keys)); c.twice != "" {
				return record.errorf("two keys could be the %q: rename or remove one", c.twice)
			}
		}
		var cells [roles]string
		for i, value := range values {
			switch r := slices.Index(c.of[:], i); {
			case r >= 0:
				cells[r] = value
			case warned[keys[i]] || !strings.ContainsAny(value, "123456789"):
			case isSetupKey(keys[i]):
				return fault{record.place, errSetupTimes}
			default:
				warned[keys[i]] = true
				s.warn(record.place, "ignored the numbers under the key %q", keys[i])
			}
		}
		if strings.HasPrefix(cells[machineRole], "[") && strings.Contains(cells[machineRole], ",") {
			return record.errorf("the operation lists several machines: %w", errFlexible)
		}
		if err := rs.add(record.place, cells); err != nil {
			return err
		}
	}
	return rs.build(s)
}

func readJSONMatrices(s *shop, times, machines jsonValue) error {
	timeRows, machineRows, err := sameLength(times, machines, "jobs")
	if err != nil {
		return err
	}
	for j := range timeRows {
		durations, route, err := sameLength(timeRows[j], machineRows[j], "operations in job "+strconv.Itoa(j))
		if err != nil {
			return err
		}
		for k, choice := range route {
			// JobShopLib wraps a machine in a list when there could be a choice.
			if choice.isList() {
				if strings.Contains(choice.text, ",") {
					return choice.errorf("operation %d of job %d lists several machines: %w", k, j, errFlexible)
				}
				choice.text = strings.Trim(choice.text, "[] \t\n")
			}
			machine, machineErr := choice.whole()
			duration, durationErr := durations[k].whole()
			if err := cmp.Or(machineErr, durationErr); err != nil {
				return err
			}
			if err := s.add(j, machine, duration, choice.place, durations[k].place); err != nil {
				return err
			}
		}
	}
	return nil
}

// sameLength opens two lists that must match item for item.
func sameLength(times, machines jsonValue, what string) (timeItems, machineItems []jsonValue, err error) {
	var lists [2][]jsonValue
	for i, list := range []jsonValue{times, machines} {
		for _, item := range list.items() {
			if lists[i] = append(lists[i], item); len(lists[i]) > jssp.MaxOperations {
				return nil, nil, errTooManyOperations
			}
		}
		if !list.isList() || lists[i] == nil {
			return nil, nil, list.errorf("expected a list of %s, found %.40s", what, list.text)
		}
	}
	if len(lists[0]) != len(lists[1]) {
		return nil, nil, times.errorf("there are durations for %d %s, but machines for %d", len(lists[0]), what, len(lists[1]))
	}
	return lists[0], lists[1], nil
}
