package ra

// addLine resolves the names of a transition from left to right, as each may bring a
// new one into scope.
func (d *draft) addLine(w writtenLine) error {
	l := Line{Taken: w.taken}
	var err error
	if l.From, err = d.enter(w.from); err != nil {
		return err
	}
	if l.Input, err = d.inputOf(w.input); err != nil {
		return err
	}
	if err := d.resolvePatterns(&l, w.input.args); err != nil {
		return err
	}
	if err := d.resolveGuard(&l, w.conditions); err != nil {
		return err
	}
	if err := d.resolveOutput(&l, w); err != nil {
		return err
	}
	l.To.Location = Nowhere
	if w.to != nil {
		if l.To, err = d.target(*w.to); err != nil {
			return err
		}
	}
	d.def.Lines = append(d.def.Lines, l)
	d.lineAt = append(d.lineAt, w.from.name.at)
	return d.count(1 + len(l.Names) + 2*len(l.Guard) + len(l.Output.Terms))
}

// lookUp returns what a name stands for in the current transition.
func (d *draft) lookUp(name word) (Term, bool) {
	if name.blank() {
		return Term{}, false
	}
	if i, ok := d.constant[name.text]; ok {
		return Term{Constant, i}, true
	}
	t, ok := d.scope[name.text]
	return t, ok
}

// bind brings a new name into scope.
func (d *draft) bind(l *Line, name word, t Term) error {
	if name.blank() {
		l.Names = append(l.Names, "")
		return nil
	}
	if _, ok := d.lookUp(name); ok {
		return faultf(name.at, "%v already has a value, so it cannot be new; drop the bar, or choose another name", name)
	}
	d.scope[name.text] = t
	l.Names = append(l.Names, name.text)
	return nil
}

// term returns what a name that must be known stands for.
func (d *draft) term(name word) (Term, error) {
	t, ok := d.lookUp(name)
	switch {
	case name.bar:
		return t, faultf(name.at, "a bar belongs in an input or an output; here write %v alone", name)
	case name.blank():
		return t, faultf(name.at, "_ has no value; name a register, an argument or a constant")
	case !ok:
		return t, faultf(name.at, "%v is no register, argument or constant of this transition; if it is a fixed value, list it under constants:", name)
	}
	return t, nil
}

// resolvePatterns turns the input's known names and bars into conditions.
func (d *draft) resolvePatterns(l *Line, patterns []word) error {
	for i, name := range patterns {
		argument := Term{Argument, i}
		if t, ok := d.lookUp(name); ok && !name.bar {
			l.Guard = append(l.Guard, Condition{Equal, argument, t})
			l.Names = append(l.Names, "")
			continue
		}
		if name.bar {
			l.Guard = append(l.Guard, Condition{Relation: Fresh, Left: argument})
		}
		if err := d.bind(l, name, argument); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) resolveGuard(l *Line, conditions []writtenCondition) error {
	for _, c := range conditions {
		left, err := d.term(c.left)
		if err != nil {
			return err
		}
		right, err := d.term(c.right)
		if err != nil {
			return err
		}
		l.Guard = append(l.Guard, Condition{c.relation, left, right})
	}
	return nil
}

func (d *draft) resolveOutput(l *Line, w writtenLine) error {
	switch {
	case w.output == nil && d.def.Kind == Machine:
		return faultf(w.input.name.at, "a machine's transition needs an output, as in %v / ok; an acceptor has kind: register", w.input.name)
	case w.output == nil:
		return nil
	case d.def.Kind == Acceptor:
		return faultf(w.output.name.at, "an acceptor has no outputs; a model with outputs has kind: machine, and one in every transition")
	}
	l.Output.Name = w.output.name.text
	madeUp := 0
	for _, name := range w.output.args {
		t := Term{MadeUp, madeUp}
		var err error
		if name.bar {
			madeUp++
			err = d.bind(l, name, t)
		} else {
			t, err = d.term(name)
		}
		if err != nil {
			return err
		}
		l.Output.Terms = append(l.Output.Terms, t)
	}
	return nil
}

func (d *draft) target(c callText) (Target, error) {
	q, err := d.locationOf(c)
	if err != nil {
		return Target{}, err
	}
	d.mentions[q].entered = true
	terms := each(c.args, func(word) Term { return Term{} })
	for i, name := range c.args {
		if name.blank() && !name.bar {
			continue
		}
		if terms[i], err = d.term(name); err != nil {
			return Target{}, err
		}
	}
	return Target{q, terms}, nil
}
