//! All the rules together, for one site.

use super::country::{require_international, require_meaning};
use super::{
    Access, Address, Analysis, Class, Country, E164Padding, EscapeCodes, Level, NsapAddress,
    NsapDomain, NumberBuf, Operator, Pinx, PlanMethod, ReferencePoint, Screened, TelUri,
};
use crate::element::{
    CallingPartyNumber, ElementId, Nsap, Number, NumberingPlan, RawElement, TypeOfNumber,
};
use crate::finding::{Finding, FindingCode, Severity, Tolerance};
use crate::message::Message;

/// What is known of a site: its operator, its line, and its private exchange. All is optional.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Site<'a> {
    /// The public network.
    pub operator: Option<Operator<'a>>,
    /// The line to it.
    pub access: Option<Access<'a>>,
    /// The escape codes between E.164 and X.121.
    pub escape_codes: Option<EscapeCodes>,
    /// The private exchange.
    pub pinx: Option<Pinx<'a>>,
}

/// Every form of one number, from [`Site::forms`]. A form that does not exist is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forms {
    /// The kind of destination, where the operator's rules tell.
    pub class: Option<Class>,
    /// The E.164 number with its country code.
    pub international: Option<NumberBuf>,
    /// The national significant number.
    pub national: Option<NumberBuf>,
    /// The number without its area code.
    pub subscriber: Option<NumberBuf>,
    /// The digits that are dialled in the public network.
    pub dialled: Option<NumberBuf>,
    /// The private number at levels 0, 1 and 2.
    pub private: [Option<NumberBuf>; 3],
    /// The international X.121 number.
    pub x121: Option<NumberBuf>,
}

impl Forms {
    /// The E.164 number in binary form (ECMA-155 F.1.2.1).
    pub fn e164_nsap(&self, padding: E164Padding) -> Option<Nsap> {
        let number = *self.international?.digits();
        NsapAddress::new(NsapDomain::E164 { number, padding, ho_dsp: [0; 4] }).to_nsap().ok()
    }

    /// The complete private number in binary form (ECMA-155 F.1.2.2).
    pub fn private_nsap(&self) -> Option<Nsap> {
        let number = *self.private.iter().flatten().next_back()?.digits();
        NsapAddress::new(NsapDomain::Private { number }).to_nsap().ok()
    }

    /// The global `tel:` URI, with the subaddress of `address`.
    pub fn tel_uri(&self, address: &Address<'_>) -> Option<TelUri<'static>> {
        TelUri::new(&Address { number: self.international?, ..*address }, None).ok()
    }
}

impl<'a> From<Country> for Site<'a> {
    fn from(country: Country) -> Self {
        Self { operator: Some(Operator::new(country, &[])), ..Self::default() }
    }
}

impl Site<'_> {
    /// Every form of a number. Oddities that leave its meaning clear go to `report`.
    ///
    /// Digits of unknown type and plan are read as a user of the site dials them: an extension if
    /// a DDI range has them, or by the site's dialling prefixes, or else as dialled in the public
    /// network.
    ///
    /// # Errors
    /// If it is no number that the site knows how to read.
    pub fn forms(
        &self,
        number: Number<'_>,
        mut report: impl FnMut(Finding),
    ) -> Result<Forms, Finding> {
        let given = NumberBuf::new(number)?;
        match self.by_dialling_plan(&given) {
            Some(read) if self.forms_on_line(&read, &mut drop).is_ok() => {
                self.forms_on_line(&read, &mut report)
            }
            _ => self.forms_on_line(&given, &mut report),
        }
    }

    /// The number that follows one of the site's dialling prefixes.
    fn by_dialling_plan(&self, given: &NumberBuf) -> Option<NumberBuf> {
        let is_dialled = given.numbering_plan() == NumberingPlan::UNKNOWN
            && given.type_of_number() == TypeOfNumber::UNKNOWN
            && self.ddi_of_extension(given).is_none();
        let plan = self.pinx?.dialling_plan?;
        (is_dialled && plan.has_prefix_of(given.as_bytes()))
            .then(|| plan.read(given.as_bytes()).ok())?
    }

    /// The forms of a number as it is signalled, when the site's own prefixes are gone.
    fn forms_on_line(
        &self,
        given: &NumberBuf,
        report: &mut dyn FnMut(Finding),
    ) -> Result<Forms, Finding> {
        let is_extension = given.is_public()
            && given.type_of_number() == TypeOfNumber::UNKNOWN
            && self.ddi_of_extension(given).is_some();
        let extension = || {
            self.private_forms(
                NumberBuf::of(TypeOfNumber::LEVEL0_REGIONAL, *given.digits()).as_number(),
            )
        };
        match given.numbering_plan() {
            NumberingPlan::PRIVATE => self.private_forms(given.as_number()),
            NumberingPlan::UNKNOWN if is_extension => extension(),
            _ => self
                .public_forms(given, report)
                .or_else(|finding| if is_extension { extension() } else { Err(finding) }),
        }
    }

    /// The forms of a number in a message.
    fn signalled(
        &self,
        number: Number<'_>,
        report: &mut dyn FnMut(Finding),
    ) -> Result<Forms, Finding> {
        self.forms_on_line(&NumberBuf::new(number)?, report)
    }

    /// The DDI number of the extension that has these digits.
    fn ddi_of_extension(&self, number: &NumberBuf) -> Option<super::DigitString> {
        self.pinx.as_ref()?.ddi.to_other(number.digits())
    }

    fn private_forms(&self, number: Number<'_>) -> Result<Forms, Finding> {
        let pinx = self.pinx.as_ref().ok_or(FindingCode::PlanNotEmployed)?;
        let complete = pinx.accept_selection(number, ReferencePoint::Q)?;
        let public = pinx
            .to_public(complete.as_number())
            .and_then(|public| self.public_forms(&public, &mut drop));
        Ok(Forms { private: self.levels(&complete), ..public.unwrap_or_default() })
    }

    fn levels(&self, private: &NumberBuf) -> [Option<NumberBuf>; 3] {
        Level::ALL.map(|level| {
            self.pinx.as_ref()?.plan.as_ref()?.at_level(private.as_number(), level).ok()
        })
    }

    fn public_forms(
        &self,
        given: &NumberBuf,
        report: &mut dyn FnMut(Finding),
    ) -> Result<Forms, Finding> {
        let number = given.as_number();
        let Some(operator) = &self.operator else {
            require_meaning(given.as_bytes())?;
            if !given.is_public() || given.type_of_number() != TypeOfNumber::INTERNATIONAL {
                return Err(FindingCode::NotPublic.into());
            }
            require_international(given.as_bytes())?;
            return Ok(Forms {
                international: Some(NumberBuf::of(TypeOfNumber::INTERNATIONAL, *given.digits())),
                ..Forms::default()
            });
        };
        let country = &operator.country;
        let convert = |method| self.escape_codes?.convert(number, method, country).ok();
        if let Some(x121) =
            convert(PlanMethod::Npi).filter(|number| number.numbering_plan() == NumberingPlan::X121)
        {
            return Ok(Forms {
                x121: Some(x121),
                dialled: convert(PlanMethod::EscapeCode),
                ..Forms::default()
            });
        }
        let is_dialled = given.is_public() && given.type_of_number() == TypeOfNumber::UNKNOWN;
        if let Some(class) = operator.short_code_class(given.as_bytes()).filter(|_| is_dialled) {
            return Ok(Forms { class: Some(class), dialled: Some(*given), ..Forms::default() });
        }
        let resolved = country.resolve(
            convert(PlanMethod::Npi)
                .filter(|_| is_dialled)
                .as_ref()
                .map_or(number, NumberBuf::as_number),
            report,
        )?;
        let number = resolved.as_number();
        let class = match resolved.type_of_number() {
            TypeOfNumber::NATIONAL => {
                match operator.fit_national(resolved.as_bytes()).verdict(true) {
                    Analysis::Accepted { class, .. } => class,
                    _ => {
                        return Err(Finding::new(FindingCode::ImpossibleNumber)
                            .first(resolved.as_bytes().len()));
                    }
                }
            }
            _ => Some(Class::International),
        };
        let private = self.pinx.as_ref().and_then(|pinx| pinx.to_private(number).ok());
        Ok(Forms {
            class,
            international: Some(country.international(number)?),
            national: country.national(number)?,
            subscriber: country.subscriber(number)?,
            dialled: Some(country.dialled(number)?),
            private: private.map(|private| self.levels(&private)).unwrap_or_default(),
            x121: None,
        })
    }

    /// As [`Operator::screen`], but an extension that was sent in place of its DDI number is
    /// named as such. `None` if the site has no operator or no access.
    pub fn screen(
        &self,
        sent: Option<CallingPartyNumber<'_>>,
        clir: bool,
    ) -> Option<(Screened, Finding)> {
        let (operator, access) = (self.operator.as_ref()?, self.access.as_ref()?);
        let (screened, reason) = operator.screen(access, sent, clir);
        let extension = sent.filter(|_| reason.severity() > Severity::Note).and_then(|sent| {
            let number = NumberBuf::new(sent.reveal()).ok()?;
            let public = self.pinx.as_ref()?.to_public(number.as_number()).ok();
            let ddi =
                public.map(|public| *public.digits()).or_else(|| self.ddi_of_extension(&number))?;
            let remedy = NumberBuf::of(TypeOfNumber::NATIONAL, ddi);
            let (_, verdict) =
                operator.screen(access, Some(CallingPartyNumber::new(remedy.as_number())), clir);
            let finding = Finding::new(FindingCode::ExtensionSent)
                .about(ElementId::CALLING_PARTY_NUMBER)
                .first(number.as_bytes());
            // The DDI number may be one of another access.
            Some(if verdict.severity() == Severity::Note {
                finding.second(ddi.as_bytes())
            } else {
                finding
            })
        });
        Some((screened, extension.unwrap_or(reason)))
    }

    /// Reports what the network would find wrong in a call from this site: a called number that
    /// it does not route, and a calling number that it replaces. `called` is all that was dialled.
    pub fn check_outgoing(
        &self,
        called: Number<'_>,
        is_final: bool,
        calling: Option<CallingPartyNumber<'_>>,
        mut report: impl FnMut(Finding),
    ) {
        // A call within the private network never meets the operator.
        if called.numbering_plan() == NumberingPlan::PRIVATE && self.pinx.is_some() {
            self.check_number(ElementId::CALLED_PARTY_NUMBER, called, &mut report);
            return calling.into_iter().for_each(|it| {
                self.check_number(ElementId::CALLING_PARTY_NUMBER, it.reveal(), &mut report)
            });
        }
        match (self.screen(calling, false), calling) {
            (Some((_, reason)), _) if reason.severity() > Severity::Note => report(reason),
            (None, Some(calling)) => {
                self.check_number(ElementId::CALLING_PARTY_NUMBER, calling.reveal(), &mut report)
            }
            _ => {}
        }
        let is_x121 = self.signalled(called, &mut drop).is_ok_and(|forms| forms.x121.is_some());
        match self
            .operator
            .filter(|operator| (self.access.is_some() || !operator.rules.is_empty()) && !is_x121)
            .map(|operator| operator.analyse(called, is_final))
        {
            Some(Analysis::Accepted { .. }) => {}
            Some(analysis) => report(analysis.reason()),
            None => self.check_number(ElementId::CALLED_PARTY_NUMBER, called, &mut report),
        }
        if let Some((codes, calling)) = self.escape_codes.zip(calling) {
            codes.check_methods(called, calling.reveal()).err().into_iter().for_each(report);
        }
    }

    /// Reports what is wrong in a call to this site: numbers whose digits belie their type, and
    /// a called number that is not of the access.
    pub fn check_incoming(
        &self,
        called: Number<'_>,
        calling: Option<CallingPartyNumber<'_>>,
        mut report: impl FnMut(Finding),
    ) {
        if let Some(calling) = calling {
            self.check_number(ElementId::CALLING_PARTY_NUMBER, calling.reveal(), &mut report);
        }
        self.check_number(ElementId::CALLED_PARTY_NUMBER, called, &mut report);
        if let Some((access, national)) =
            self.access.zip(self.signalled(called, &mut drop).ok().and_then(|forms| forms.national))
            && let Err(finding) = access.require_own(national.as_bytes())
        {
            report(finding.about(ElementId::CALLED_PARTY_NUMBER));
        }
    }

    /// Reports the placeholders, doubled prefixes and impossible digits in those numbers of a
    /// message that come whole: all but the called and the calling number,
    /// which are for [`check_outgoing`](Self::check_outgoing) and
    /// [`check_incoming`](Self::check_incoming).
    pub fn check_other_numbers(&self, message: &Message<'_>, mut report: impl FnMut(Finding)) {
        let is_other = |raw: &RawElement<'_>| {
            !matches!(raw.id(), ElementId::CALLED_PARTY_NUMBER | ElementId::CALLING_PARTY_NUMBER)
        };
        for raw in message.elements().filter(is_other) {
            if let Some(number) =
                raw.decode(Tolerance::all()).ok().and_then(|element| element.reveal_number())
            {
                self.check_number(raw.id(), number, &mut |finding| {
                    report(finding.at(raw.offset()))
                });
            }
        }
    }

    /// Reports what is wrong with a number, but not what is merely unknown about it.
    fn check_number(
        &self,
        element: ElementId,
        number: Number<'_>,
        report: &mut dyn FnMut(Finding),
    ) {
        let mut report = |finding: Finding| {
            let is_fault = match finding.code() {
                FindingCode::NoDigits
                | FindingCode::NotDecimal
                | FindingCode::NotPublic
                | FindingCode::AreaUnknown
                | FindingCode::PrefixAssumed => false,
                FindingCode::PlanNotEmployed => self.pinx.is_some(),
                // Digits of unknown type may follow any plan.
                FindingCode::ImpossibleNumber | FindingCode::TooManyDigits => {
                    number.type_of_number() != TypeOfNumber::UNKNOWN
                }
                _ => true,
            };
            if is_fault {
                report(finding.about(element));
            }
        };
        self.signalled(number, &mut report).err().into_iter().for_each(report);
    }
}
