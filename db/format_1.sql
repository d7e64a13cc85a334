-- Format 1, as released. Never edit it: a change of format is a new step in migrations.py.

CREATE TABLE regulations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    title TEXT NOT NULL,
    manager TEXT
);

CREATE TABLE versions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    regulation_id INTEGER NOT NULL REFERENCES regulations(id),
    number INTEGER NOT NULL DEFAULT 0,
    effective_date TEXT,
    date_source TEXT,  -- stated, given or approval
    given_date TEXT,
    replaced_on TEXT,  -- first day of the next version
    document_id INTEGER REFERENCES documents(id)  -- the file whose reading is used
);
CREATE INDEX versions_regulation ON versions(regulation_id);
CREATE INDEX versions_document ON versions(document_id);

CREATE TABLE documents (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    version_id INTEGER NOT NULL REFERENCES versions(id),
    title TEXT NOT NULL DEFAULT '',
    manager TEXT,
    effective_date TEXT,
    approval_date TEXT,
    page_count INTEGER,
    ocr_pages TEXT NOT NULL DEFAULT '[]',
    unread_pages TEXT NOT NULL DEFAULT '[]',
    size_bytes INTEGER NOT NULL,
    sha256 TEXT NOT NULL UNIQUE,
    ingested_at TEXT NOT NULL,
    read_at TEXT,
    read_by_release TEXT
);
CREATE INDEX documents_version ON documents(version_id);

CREATE TABLE original_files (
    document_id INTEGER PRIMARY KEY REFERENCES documents(id),
    content BLOB NOT NULL
);

CREATE TABLE document_signatures (
    document_id INTEGER PRIMARY KEY REFERENCES documents(id),
    manager_key TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    sketch TEXT NOT NULL,
    introduction TEXT NOT NULL
);
CREATE INDEX document_signatures_manager ON document_signatures(manager_key);
CREATE INDEX document_signatures_fingerprint ON document_signatures(fingerprint);

CREATE TABLE clauses (
    id INTEGER PRIMARY KEY,
    document_id INTEGER NOT NULL REFERENCES documents(id),
    position INTEGER NOT NULL,
    citation TEXT NOT NULL,
    number TEXT NOT NULL,
    heading TEXT NOT NULL,
    topic TEXT NOT NULL,
    parent_position INTEGER,
    page INTEGER,
    start_offset INTEGER NOT NULL,
    text TEXT NOT NULL
);
CREATE INDEX clauses_document ON clauses(document_id, position);

CREATE VIRTUAL TABLE clauses_fts USING FTS5 (
    heading, text, tokenize='unicode61 remove_diacritics 2', content="clauses"
);
CREATE TRIGGER clauses_indexed AFTER INSERT ON clauses BEGIN
    INSERT INTO clauses_fts(rowid, heading, text) VALUES (new.id, new.heading, new.text);
END;
CREATE TRIGGER clauses_unindexed AFTER DELETE ON clauses BEGIN
    INSERT INTO clauses_fts(clauses_fts, rowid, heading, text) VALUES ('delete', old.id, old.heading, old.text);
END;

CREATE TABLE evidence (
    id INTEGER PRIMARY KEY,
    document_id INTEGER NOT NULL REFERENCES documents(id),
    clause TEXT NOT NULL,
    clause_position INTEGER NOT NULL,
    page INTEGER,
    quote TEXT NOT NULL,
    start_offset INTEGER NOT NULL,
    end_offset INTEGER NOT NULL,
    ocr INTEGER NOT NULL,
    boxes TEXT  -- JSON: [page, left, top, right, bottom] for each
);
CREATE INDEX evidence_document ON evidence(document_id);

CREATE TABLE funds (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    regulation_id INTEGER NOT NULL REFERENCES regulations(id)
);
CREATE INDEX funds_regulation ON funds(regulation_id);

CREATE TABLE fund_listings (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    fund_id INTEGER NOT NULL REFERENCES funds(id),
    document_id INTEGER NOT NULL REFERENCES documents(id),
    evidence_id INTEGER REFERENCES evidence(id)
);
CREATE INDEX fund_listings_fund ON fund_listings(fund_id);
CREATE INDEX fund_listings_document ON fund_listings(document_id);
CREATE INDEX fund_listings_evidence ON fund_listings(evidence_id);

CREATE TABLE fund_names (
    id INTEGER PRIMARY KEY,
    listing_id INTEGER NOT NULL REFERENCES fund_listings(id),
    name TEXT NOT NULL,
    kind TEXT NOT NULL,  -- name, former or alias
    search_key TEXT NOT NULL
);
CREATE INDEX fund_names_listing ON fund_names(listing_id);
CREATE INDEX fund_names_key ON fund_names(search_key);

CREATE TABLE share_classes (
    id INTEGER PRIMARY KEY,
    name TEXT,
    listing_id INTEGER NOT NULL REFERENCES fund_listings(id),
    document_id INTEGER NOT NULL REFERENCES documents(id)
);
CREATE INDEX share_classes_listing ON share_classes(listing_id);
CREATE INDEX share_classes_document ON share_classes(document_id);

CREATE TABLE term_catalogue (
    term TEXT PRIMARY KEY,
    label TEXT NOT NULL,
    label_it TEXT NOT NULL,
    topic TEXT NOT NULL,
    unit TEXT NOT NULL,
    meaning TEXT NOT NULL
);

-- The machine's readings. A term without a row was not found.
CREATE TABLE terms (
    share_class_id INTEGER NOT NULL REFERENCES share_classes(id),
    term TEXT NOT NULL REFERENCES term_catalogue(term),
    state TEXT NOT NULL,
    shown TEXT NOT NULL,
    value TEXT,
    number REAL,
    evidence_id INTEGER REFERENCES evidence(id),
    PRIMARY KEY (share_class_id, term)
) WITHOUT ROWID;
CREATE INDEX terms_evidence ON terms(evidence_id);

CREATE TABLE conflicting_readings (
    id INTEGER PRIMARY KEY,
    share_class_id INTEGER NOT NULL REFERENCES share_classes(id),
    term TEXT NOT NULL REFERENCES term_catalogue(term),
    value TEXT,
    evidence_id INTEGER NOT NULL REFERENCES evidence(id)
);
CREATE INDEX conflicting_readings_class ON conflicting_readings(share_class_id);
CREATE INDEX conflicting_readings_evidence ON conflicting_readings(evidence_id);

CREATE TABLE findings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    document_id INTEGER NOT NULL REFERENCES documents(id),
    kind TEXT NOT NULL,
    message TEXT NOT NULL,
    term TEXT,
    funds TEXT NOT NULL,
    status TEXT NOT NULL DEFAULT 'open',  -- open, dismissed or resolved
    dismissal_id INTEGER REFERENCES dismissals(id),
    fingerprint TEXT NOT NULL
);
CREATE INDEX findings_document ON findings(document_id, status);

CREATE TABLE finding_evidence (
    id INTEGER PRIMARY KEY,
    finding_id INTEGER NOT NULL REFERENCES findings(id),
    evidence_id INTEGER NOT NULL REFERENCES evidence(id)
);
CREATE INDEX finding_evidence_finding ON finding_evidence(finding_id);
CREATE INDEX finding_evidence_evidence ON finding_evidence(evidence_id);

-- People's work: two logs that are only added to. A row says enough to outlive its document.
CREATE TABLE corrections (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    fund TEXT NOT NULL,
    share_class TEXT,
    term TEXT NOT NULL,
    action TEXT NOT NULL,  -- confirmed, corrected, supplied or withdrawn
    state TEXT NOT NULL,
    value TEXT,
    machine_reading TEXT NOT NULL,
    reviewer TEXT NOT NULL,
    reviewed_at TEXT NOT NULL,
    note TEXT NOT NULL,
    clause TEXT NOT NULL,
    quote TEXT NOT NULL,
    quote_offset INTEGER NOT NULL,  -- within the clause
    clause_text TEXT NOT NULL,
    clause_fingerprint TEXT NOT NULL,
    manager TEXT,
    effective_date TEXT,
    document_sha256 TEXT NOT NULL,
    fund_id INTEGER REFERENCES funds(id)
);
CREATE INDEX corrections_fund ON corrections(fund_id);
CREATE INDEX corrections_document ON corrections(document_sha256);

CREATE TABLE dismissals (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    finding TEXT NOT NULL,
    action TEXT NOT NULL,  -- dismissed or restored
    reviewer TEXT NOT NULL,
    reviewed_at TEXT NOT NULL,
    note TEXT NOT NULL,
    finding_fingerprint TEXT NOT NULL,
    document_sha256 TEXT NOT NULL,
    regulation_id INTEGER REFERENCES regulations(id)
);
CREATE INDEX dismissals_regulation ON dismissals(regulation_id);
CREATE INDEX dismissals_document ON dismissals(document_sha256);

-- The rest is derived from the tables above, in the transaction that changes them.
CREATE TABLE correction_effects (
    share_class_id INTEGER NOT NULL REFERENCES share_classes(id),
    term TEXT NOT NULL REFERENCES term_catalogue(term),
    correction_id INTEGER NOT NULL REFERENCES corrections(id),
    status TEXT NOT NULL,  -- applied or needs_review
    reason TEXT,
    state TEXT,
    shown TEXT,
    number REAL,
    evidence TEXT,  -- JSON
    PRIMARY KEY (share_class_id, term)
) WITHOUT ROWID;
CREATE INDEX correction_effects_correction ON correction_effects(correction_id);

CREATE TABLE entry_fee_bands (
    id INTEGER PRIMARY KEY,
    share_class_id INTEGER NOT NULL REFERENCES share_classes(id),
    band INTEGER NOT NULL,
    up_to_eur REAL,
    fee_pct REAL NOT NULL
);
CREATE INDEX entry_fee_bands_class ON entry_fee_bands(share_class_id);

CREATE TABLE exit_fee_periods (
    id INTEGER PRIMARY KEY,
    share_class_id INTEGER NOT NULL REFERENCES share_classes(id),
    period INTEGER NOT NULL,
    up_to_months INTEGER,
    until_date TEXT,
    fee_pct REAL NOT NULL
);
CREATE INDEX exit_fee_periods_class ON exit_fee_periods(share_class_id);

-- Gains a column for each main term of the catalogue; see catalogue.py.
CREATE TABLE class_summaries (
    share_class_id INTEGER PRIMARY KEY REFERENCES share_classes(id),
    reviewed_terms TEXT,
    conflicting_terms TEXT,
    ocr_terms TEXT,
    highest_entry_fee_pct REAL,
    highest_exit_fee_pct REAL
);

CREATE VIEW versions_in_force AS
SELECT id, regulation_id, number, effective_date, date_source, replaced_on, document_id
FROM versions
WHERE (number = 1 OR effective_date IS NULL OR effective_date <= date('now', 'localtime'))
  AND (replaced_on IS NULL OR replaced_on > date('now', 'localtime'));

CREATE VIEW classes_in_force AS
SELECT l.name AS fund, c.name AS share_class, v.number AS version, v.effective_date AS in_force_from,
       s.*, l.fund_id, v.regulation_id, v.document_id
FROM versions_in_force v
JOIN share_classes c ON c.document_id = v.document_id
JOIN fund_listings l ON l.id = c.listing_id
JOIN class_summaries s ON s.share_class_id = c.id;

-- Every document's terms, with corrections in place of the readings that they replace.
-- SQLite uses indexes through a union only if its two halves agree in type, hence the casts.
CREATE VIEW class_terms AS
SELECT t.share_class_id, t.term, t.state, t.shown, t.value, t.number, e.clause, e.page, e.quote, e.ocr,
       CAST(NULL AS TEXT) AS reviewer, CAST(NULL AS TEXT) AS reviewed_at, e.clause_position
FROM terms t LEFT JOIN evidence e ON e.id = t.evidence_id
WHERE NOT EXISTS (
    SELECT 1 FROM correction_effects x
    WHERE x.share_class_id = t.share_class_id AND x.term = t.term AND x.status = 'applied'
)
UNION ALL
SELECT x.share_class_id, x.term, x.state, x.shown, c.value, x.number,
       CAST(json_extract(x.evidence, '$.clause') AS TEXT), CAST(json_extract(x.evidence, '$.page') AS INTEGER),
       CAST(json_extract(x.evidence, '$.quote') AS TEXT), CAST(0 AS INTEGER), c.reviewer, c.reviewed_at,
       CAST(json_extract(x.evidence, '$.clause_index') AS INTEGER)
FROM correction_effects x JOIN corrections c ON c.id = x.correction_id
WHERE x.status = 'applied';

CREATE VIEW terms_in_force AS
SELECT l.name AS fund, c.name AS share_class, k.label, k.label_it, t.shown, t.state, t.clause, t.page,
       t.quote, t.ocr, t.reviewer, t.term, t.value, t.number, l.fund_id, v.document_id, t.clause_position
FROM versions_in_force v
JOIN share_classes c ON c.document_id = v.document_id
JOIN fund_listings l ON l.id = c.listing_id
JOIN class_terms t ON t.share_class_id = c.id
JOIN term_catalogue k ON k.term = t.term;
