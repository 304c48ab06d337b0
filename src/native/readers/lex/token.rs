//! Languages and tokens.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// C, C++ and Objective-C.
    C,
    Swift,
    Kotlin,
    Java,
    Groovy,
    Ruby,
    CMake,
    Properties,
}

impl Language {
    pub fn of(path: &str) -> Option<Self> {
        let name = path.rsplit(['/', '\\']).next()?;
        Some(match name.rsplit_once('.').map_or(name, |(_, extension)| extension) {
            "c" | "cc" | "cpp" | "cxx" | "m" | "mm" | "metal" => Self::C,
            "h" | "H" | "hh" | "hpp" | "hxx" | "inc" | "inl" | "ipp" | "pch" | "modulemap" => {
                Self::C
            }
            "swift" => Self::Swift,
            "kt" | "kts" => Self::Kotlin,
            "java" | "aidl" => Self::Java,
            "gradle" | "groovy" => Self::Groovy,
            "rb" | "podspec" | "Podfile" | "Gemfile" => Self::Ruby,
            "cmake" => Self::CMake,
            "txt" if name == "CMakeLists.txt" => Self::CMake,
            "properties" => Self::Properties,
            _ => return None,
        })
    }

    pub fn is_jvm(self) -> bool {
        matches!(self, Self::Java | Self::Kotlin)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    /// One character.
    Punct,
    /// A string, or a fixed part of one. The tokens of an interpolation stand between the parts.
    Text(Part, Spelling),
    /// Counts letter for letter and is no string: a character, a regex or a header's name.
    Verbatim,
    Comment,
    /// A comment that a tool obeys.
    MagicComment,
    /// The start of a preprocessor line. Its text is the directive's name.
    Directive,
    DirectiveEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    First,
    Middle,
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Escaped,
    Raw,
    /// A macro's `#` made it from an argument.
    Stringified,
}

/// What stands between a token and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub gap: Gap,
    pub line: u32,
    /// Without quotes or backticks.
    pub text: &'a str,
    /// For an opening bracket, how many tokens on its partner is. Set when brackets are paired.
    pub span: u32,
}

impl Token<'_> {
    /// Whether it is this word or punctuation mark.
    pub fn is(&self, text: &str) -> bool {
        self.text == text && matches!(self.kind, Kind::Word | Kind::Punct)
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    /// The character of a punctuation mark, or else 0.
    pub fn mark(&self) -> u8 {
        match (self.kind, self.text.as_bytes()) {
            (Kind::Punct, [mark]) => *mark,
            _ => 0,
        }
    }

    /// Whether a value may end with it.
    pub fn ends_value(&self) -> bool {
        match self.kind {
            Kind::Punct => matches!(self.mark(), b')' | b']' | b'}' | b'!' | b'?' | b'>'),
            Kind::Text(part, _) => matches!(part, Part::Whole | Part::Last),
            Kind::Word | Kind::Number | Kind::Verbatim => true,
            _ => false,
        }
    }

    /// A string's value. Escapes by number stay as they are written.
    pub fn value(&self) -> String {
        let text = self.text.replace("\r\n", "\n");
        if !matches!(self.kind, Kind::Text(_, Spelling::Escaped)) {
            return text;
        }
        let mut value = String::with_capacity(text.len());
        let mut letters = text.chars();
        while let Some(letter) = letters.next() {
            match (letter == '\\').then(|| letters.next()).flatten() {
                None => value.push(letter),
                Some('n') => value.push('\n'),
                Some('r') => value.push('\r'),
                Some('t') => value.push('\t'),
                Some('\n') => {}
                Some(other) if other.is_alphanumeric() => value.extend(['\\', other]),
                Some(other) => value.push(other),
            }
        }
        value
    }
}
