//! What the form asks, in English, German and Arabic.

/// One text in each language.
pub type Phrase = [&'static str; 3];

pub const LANGUAGES: Phrase = ["English", "Deutsch", "العربية"];
pub const ARABIC: usize = 2;

pub const TITLE: Phrase = ["Settings", "Einstellungen", "الإعدادات"];
pub const LANGUAGE: Phrase = ["Language", "Sprache", "اللغة"];
pub const RESET: Phrase = ["Reset all", "Alles zurücksetzen", "إعادة ضبط الكل"];
pub const CHANGED: Phrase = ["Changed", "Geändert", "التغييرات"];

pub struct Section {
    pub title: Phrase,
    pub fields: &'static [(Phrase, Field)],
}

/// A kind of field, with its value at first.
#[derive(Clone, Copy)]
pub enum Field {
    Text(&'static str),
    Switch(bool),
    Percent(f64),
    /// The first is chosen at first.
    Choice(&'static [Phrase]),
}

const HOW_OFTEN: Field = Field::Choice(&[
    ["Daily", "Täglich", "يوميًا"],
    ["Weekly", "Wöchentlich", "أسبوعيًا"],
    ["Never", "Nie", "أبدًا"],
]);

const AUDIENCE: Field = Field::Choice(&[
    ["My team", "Mein Team", "فريقي"],
    ["Everyone", "Alle", "الجميع"],
    ["Only me", "Nur ich", "أنا فقط"],
]);

const QUALITY: Field = Field::Choice(&[
    ["Automatic", "Automatisch", "تلقائية"],
    ["High", "Hoch", "عالية"],
    ["Low", "Niedrig", "منخفضة"],
]);

pub const SECTIONS: [Section; 5] = [
    Section {
        title: ["Account", "Benutzerkonto", "الحساب"],
        fields: &[
            (["Name", "Anzeigename", "الاسم"], Field::Text("Sample account")),
            (["Email", "E-Mail-Adresse", "البريد الإلكتروني"], Field::Text("sample@example.org")),
            (["Recovery email", "Wiederherstellungsadresse", "بريد الاسترداد"], Field::Text("")),
            (["Two-step sign-in", "Zwei-Faktor-Authentifizierung", "التحقق بخطوتين"], Field::Switch(true)),
        ],
    },
    Section {
        title: ["Notifications", "Mitteilungen", "الإشعارات"],
        fields: &[
            (["Show previews", "Nachrichtenvorschau", "إظهار المعاينات"], Field::Switch(true)),
            (["Volume", "Benachrichtigungslautstärke", "مستوى الصوت"], Field::Percent(60.0)),
            (["Summary", "Zusammenfassung", "الملخص"], HOW_OFTEN),
            (["Quiet at night", "Nachtruhe", "الهدوء ليلًا"], Field::Switch(false)),
        ],
    },
    Section {
        title: ["Display", "Anzeige", "العرض"],
        fields: &[
            (["Brightness", "Bildschirmhelligkeit", "السطوع"], Field::Percent(80.0)),
            (["Video quality", "Wiedergabequalität", "جودة الفيديو"], QUALITY),
            (["Save power", "Energiesparmodus", "توفير الطاقة"], Field::Switch(false)),
        ],
    },
    Section {
        title: ["Privacy", "Datenschutz", "الخصوصية"],
        fields: &[
            (["Who sees my profile", "Profilsichtbarkeit", "من يرى ملفي الشخصي"], AUDIENCE),
            (["Read receipts", "Lesebestätigungen", "إشعارات القراءة"], Field::Switch(true)),
            (
                ["Share usage data", "Nutzungsdatenübermittlung", "مشاركة بيانات الاستخدام"],
                Field::Switch(false),
            ),
        ],
    },
    Section {
        title: ["Backup", "Sicherung", "النسخ الاحتياطي"],
        fields: &[
            (["How often", "Sicherungshäufigkeit", "التكرار"], HOW_OFTEN),
            (["Folder", "Zielverzeichnis", "المجلد"], Field::Text("Backups")),
            (["Speed limit", "Geschwindigkeitsbegrenzung", "حد السرعة"], Field::Percent(40.0)),
            (["Encrypt", "Verschlüsselung", "التشفير"], Field::Switch(true)),
        ],
    },
];
