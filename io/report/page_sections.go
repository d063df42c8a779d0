package report

import "slices"

// sections lists the page's parts in order. A part with nothing to say is nil.
func (p *Page) sections() []*section {
	return listSections(
		p.summarySection(),
		p.performanceSection(),
		p.teaching().section(),
		p.SetAside.section(),
		p.Clinical.calibrationSection(),
		p.hazardsSection(),
		p.Clinical.addedValueSection(),
		p.Clinical.decisionSection(),
		p.frontierSection(),
		p.featuresSection(),
		p.signalsSection(),
		p.agreementSection(),
		p.samplesSection(),
		p.settingsSection(),
		p.convergenceSection(),
		p.dataSection(),
		p.methodsSection(),
		p.reproduceSection(),
	)
}

// listSections leaves out those that are nil.
func listSections(all ...*section) []*section {
	return slices.DeleteFunc(all, func(s *section) bool { return s == nil })
}
