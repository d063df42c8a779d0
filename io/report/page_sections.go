package report

import "slices"

// sections lists the page's parts in order. A part with nothing to say is nil.
func (p *Page) sections() []*section {
	return slices.DeleteFunc([]*section{
		p.summarySection(),
		p.performanceSection(),
		p.calibrationSection(),
		p.addedValueSection(),
		p.decisionSection(),
		p.frontierSection(),
		p.featuresSection(),
		p.signalsSection(),
		p.agreementSection(),
		p.settingsSection(),
		p.convergenceSection(),
		p.dataSection(),
		p.methodsSection(),
		p.reproduceSection(),
	}, func(s *section) bool { return s == nil })
}
