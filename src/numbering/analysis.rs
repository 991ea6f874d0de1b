//! What the originating network makes of a called number (Proximus 5.2).

use super::country::MIN_INTERNATIONAL;
use super::{Class, DigitString, Formats, Lengths, MAX_DIGITS, NumberBuf, Operator};
use crate::element::{CauseValue, ElementId, Number, TypeOfNumber};
use crate::finding::{Finding, FindingCode};

/// The network's verdict on a called number (Proximus 5.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Analysis {
    /// The call is routed.
    #[non_exhaustive]
    Accepted {
        /// What kind of destination; `None` if the operator has no rules to tell.
        class: Option<Class>,
        /// Whether a longer number starts with the same digits.
        may_continue: bool,
    },
    /// Right so far: in overlap dialling, the network waits for more digits.
    Incomplete,
    /// The call is cleared.
    #[non_exhaustive]
    Refused {
        /// The cause that the caller gets.
        cause: CauseValue,
        /// Why, and the remedy.
        reason: Finding,
    },
}

impl Analysis {
    /// The reason for the verdict, with its clause.
    pub fn reason(&self) -> Finding {
        match self {
            Self::Accepted { .. } => FindingCode::CalledAccepted.into(),
            Self::Incomplete => FindingCode::CalledIncomplete.into(),
            Self::Refused { reason, .. } => *reason,
        }
        .about(ElementId::CALLED_PARTY_NUMBER)
    }
}

/// How some digits stand to the numbers that start as they do.
#[derive(Clone, Copy, Default)]
pub(super) struct Fit {
    /// The class of the first rule that they complete.
    pub(super) complete: Option<Option<Class>>,
    lengths: Lengths,
    len: usize,
}

impl Fit {
    fn of_lengths(class: Option<Class>, lengths: Lengths, digits: &[u8]) -> Self {
        Self {
            complete: lengths.contains(digits.len()).then_some(class),
            lengths,
            len: digits.len(),
        }
    }

    fn is_possible(&self) -> bool {
        self.complete.is_some() || self.lengths.next_above(self.len).is_some()
    }

    /// The first that is complete, or else the first that can still become so.
    fn or(self, other: Self) -> Self {
        let is_better = other.complete.is_some()
            || !self.is_possible() && (other.is_possible() || self.lengths.longest().is_none());
        if self.complete.is_none() && is_better { other } else { self }
    }

    pub(super) fn verdict(self, is_final: bool) -> Analysis {
        let lengths = |code, limit: usize| Finding::new(code).first(self.len).second(limit);
        match (self.complete, self.lengths.next_above(self.len), self.lengths.longest()) {
            (Some(class), longer, _) => {
                Analysis::Accepted { class, may_continue: longer.is_some() }
            }
            (None, Some(_), _) if !is_final => Analysis::Incomplete,
            (None, Some(needed), _) => invalid(lengths(FindingCode::CalledTooShort, needed)),
            (None, None, Some(longest)) => invalid(lengths(FindingCode::CalledTooLong, longest)),
            (None, None, None) => Analysis::Refused {
                cause: CauseValue::UNALLOCATED_NUMBER,
                reason: FindingCode::CalledUnallocated.into(),
            },
        }
    }
}

fn invalid(reason: Finding) -> Analysis {
    Analysis::Refused { cause: CauseValue::INVALID_NUMBER_FORMAT, reason }
}

impl Operator<'_> {
    /// Analyses the digits dialled so far. `is_final` says that no more will come, as Sending
    /// complete does; a number that is too short is then refused instead of incomplete.
    pub fn analyse(&self, called: Number<'_>, is_final: bool) -> Analysis {
        let fit = NumberBuf::new(called).map_err(|finding| match finding.code() {
            FindingCode::TooManyDigits => Finding::new(FindingCode::CalledTooLong),
            _ => Finding::new(FindingCode::CalledFormatRefused),
        });
        // The copy reads a + as the type, but the network takes it for a wrong digit.
        let has_plus = called.digits().iter().next() == Some(b'+');
        match fit.and_then(|number| {
            if has_plus { Err(self.wrong_format(&number)) } else { self.fit(&number) }
        }) {
            Ok(fit) => match fit.verdict(is_final) {
                refused @ Analysis::Refused { .. } => {
                    self.as_dialled(called).map_or(refused, |dialled| {
                        invalid(
                            Finding::new(FindingCode::CalledFormatRefused)
                                .first(dialled.as_bytes()),
                        )
                    })
                }
                verdict => verdict,
            },
            Err(reason) => invalid(reason),
        }
    }

    /// The digits that would be routed with type unknown, where the type is what is wrong.
    fn as_dialled(&self, called: Number<'_>) -> Option<NumberBuf> {
        let digits = *NumberBuf::new(called).ok()?.digits();
        let candidates =
            [self.country.dialled(called).ok(), Some(NumberBuf::of(TypeOfNumber::UNKNOWN, digits))];
        candidates.into_iter().flatten().find(|dialled| {
            let class = self.fit_dialled(dialled).ok().and_then(|fit| fit.complete);
            class.is_some_and(|class| class != Some(Class::IndirectAccess))
        })
    }

    fn wrong_format(&self, number: &NumberBuf) -> Finding {
        let dialled = self.country.dialled(number.as_number()).unwrap_or_default();
        Finding::new(FindingCode::CalledFormatRefused).first(dialled.as_bytes())
    }

    fn fit(&self, number: &NumberBuf) -> Result<Fit, Finding> {
        let (digits, country) = (number.as_bytes(), &self.country);
        let accepts = |format| self.called_formats.contains(format);
        let without = |prefix: &DigitString, fit: Fit| match prefix.as_prefix_of(digits) {
            Some(rest) if !fit.is_possible() => Err(Finding::new(FindingCode::CalledPrefixDoubled)
                .first(prefix.as_bytes())
                .second(rest)),
            _ => Ok(fit),
        };
        match number.type_of_number() {
            _ if !number.is_public() => Err(self.wrong_format(number)),
            TypeOfNumber::UNKNOWN => self.fit_dialled(number),
            _ if !digits.iter().all(u8::is_ascii_digit) => {
                Err(FindingCode::CalledNotDecimal.into())
            }
            TypeOfNumber::NATIONAL if accepts(Formats::NATIONAL) => {
                without(country.international_prefix(), self.fit_national(digits))
                    .map_err(|_| Finding::new(FindingCode::CalledFormatRefused).first(digits))
                    .and_then(|fit| without(country.national_prefix(), fit))
            }
            TypeOfNumber::INTERNATIONAL if accepts(Formats::INTERNATIONAL) => {
                without(country.international_prefix(), self.fit_international(digits))
            }
            TypeOfNumber::SUBSCRIBER if accepts(Formats::SUBSCRIBER) => {
                self.fit_subscriber(digits).ok_or(self.wrong_format(number))
            }
            _ => Err(self.wrong_format(number)),
        }
    }

    fn fit_dialled(&self, number: &NumberBuf) -> Result<Fit, Finding> {
        let (digits, country) = (number.as_bytes(), &self.country);
        let accepts = |format| self.called_formats.contains(format);
        let mut fit = self.fit_short_code(digits);
        if !digits.iter().all(u8::is_ascii_digit) {
            // What follows a carrier's code is that carrier's affair.
            let is_indirect = fit.complete == Some(Some(Class::IndirectAccess));
            return if is_indirect { Ok(fit) } else { Err(FindingCode::CalledNotDecimal.into()) };
        }
        let prefixes =
            [country.international_prefix(), country.national_prefix()].map(DigitString::as_bytes);
        match prefixes.map(|prefix| digits.strip_prefix(prefix)) {
            _ if !accepts(Formats::DIALLED) => {}
            [Some(rest), _] => return Ok(fit.or(self.fit_international(rest))),
            [_, Some(rest)] => fit = fit.or(self.fit_national(rest)),
            _ => {}
        }
        if accepts(Formats::DIALLED) && prefixes.iter().any(|prefix| prefix.starts_with(digits)) {
            fit = fit.or(Fit { len: 0, ..self.fit_international(&[]) });
        }
        if accepts(Formats::UNPREFIXED) {
            fit = fit.or(self.fit_national(digits));
        }
        if accepts(Formats::SUBSCRIBER) {
            fit = fit.or(self.fit_subscriber(digits).unwrap_or_default());
        }
        if !fit.is_possible() && self.fit_national(digits).complete.is_some() {
            return Err(self.wrong_format(&NumberBuf::of(TypeOfNumber::NATIONAL, *number.digits())));
        }
        Ok(fit)
    }

    fn fit_rules(&self, digits: &[u8], national: bool) -> Fit {
        let rules = self
            .rules
            .iter()
            .filter(|rule| rule.class.is_national() == national && rule.admits(digits));
        rules.fold(Fit { len: digits.len(), ..Fit::default() }, |fit, rule| Fit {
            complete: fit
                .complete
                .or(Fit::of_lengths(Some(rule.class), rule.lengths, digits).complete),
            lengths: fit.lengths.union(rule.lengths),
            ..fit
        })
    }

    /// Without rules for them, three digits from 1 or 9 may be a short code, as 112 and 911 are.
    fn fit_short_code(&self, digits: &[u8]) -> Fit {
        let is_guess = self.rules.iter().all(|rule| rule.class.is_national())
            && matches!(digits, [b'1' | b'9', ..])
            && self.country.national_prefix().as_prefix_of(digits).is_none();
        match Lengths::new([3]) {
            Ok(three) if is_guess && digits.len() <= 3 => Fit::of_lengths(None, three, digits),
            _ => self.fit_rules(digits, false),
        }
    }

    /// Whether the rules describe all national numbers, and not just a few kinds.
    pub(super) fn has_whole_plan(&self) -> bool {
        self.rules.iter().any(|rule| rule.class == Class::Geographic)
    }

    pub(super) fn fit_national(&self, digits: &[u8]) -> Fit {
        let by_rules = self.fit_rules(digits, true);
        if self.has_whole_plan() || by_rules.lengths.longest().is_some() {
            by_rules
        } else if digits.starts_with(b"0")
            && self.country.national_prefix().as_bytes().starts_with(b"0")
        {
            Fit::default()
        } else {
            Fit::of_lengths(None, self.country.lengths(), digits)
        }
    }

    /// The class of a short code that is dialled without a prefix.
    pub(super) fn short_code_class(&self, digits: &[u8]) -> Option<Class> {
        self.fit_rules(digits, false).complete.flatten()
    }

    fn fit_subscriber(&self, digits: &[u8]) -> Option<Fit> {
        let area = Some(self.country.area_code())
            .filter(|area| !area.is_empty() && !digits.starts_with(b"0"))?;
        Some(self.fit_national(DigitString::join(&[area.as_bytes(), digits]).ok()?.as_bytes()))
    }

    fn fit_international(&self, digits: &[u8]) -> Fit {
        let class = Some(Class::International);
        match self.country.code().as_prefix_of(digits).map(|rest| self.fit_national(rest)) {
            Some(at_home) => Fit { complete: at_home.complete.map(|_| class), ..at_home },
            None if digits.starts_with(b"0") => Fit::default(),
            None => Fit::of_lengths(
                class,
                Lengths::new(MIN_INTERNATIONAL..=MAX_DIGITS).unwrap_or_default(),
                digits,
            ),
        }
    }
}
