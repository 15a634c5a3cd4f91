"""The words in which columns are named and labelled."""

from cvdash.surveys.language.spelling import any_of

# Where people stand

IDEOLOGY = any_of("""
    *ideolog* ideo ideol идеолог* ιδεολογ* libcon conlib lib_con lr lrself selflr lrscale leftright rightleft
    linksrechts rechtslinks polview* pol_views? izqder
    politi(c|k|q|s|e|y)*_(self_)?(view*|orient*|leanings?|position*|spectrum|outlook|stance|placement|scale)
    politis*_(einstellung|ausrichtung|selbst*|standort|standpunkt*|ståsted|hållning) politieke_(positie|kleur)
    (*posici*|*posiç*|*posizion*|*position*|orienta*|*ubicaci*|*colloca*|tendencia|espectro|opinions)_politi(c|q)*
    (pogląd*|orientacja)_polityczn* poliittinen_(suunta*|kanta) политическ*_взгляд*
""")
ONESELF = any_of("""
    self selfplace* yourself myself oneself themselves lrself selflr auto(ubic|pos|col|loc|def|ident)*
    autoplac* autoclas* (usted|ud|vd|você|lei|tú)_(se|si|te|ti|mismo|misma|mesmo|stesso)
    se_(ubic|coloc|situ|posicion|consider|defin)*_(usted|ud|vd|você) te_(ubic|coloc|situ|consider)*
    (si|ti)_collocher* vous_(vous|même) vous_(situ|plac|class|position)*_vous *selbst* sie_sich du_dich *zelf* u_zich
    *själv* selv selvplac* egenplac* (dig|deg)_(själv|selv) itse* siebie swoje sebe önmag* kendin* себя себе
""")
RESPONDENT = any_of("respondents? auto entrevistad* encuestad* befragte*")
OWN = any_of("""
    own your my personal propi(o|a) própri(o|a) su tu sua tua votre vos personnel* personale eigene* ihre* deine*
    persönlich* eigen uw jouw je din ditt dina egen oma twoje własn* pana pani ваш*
""")
SOMEONE_ELSE = any_of("""
    part(y|ies|i|is|ie|iet|ier|ido|idos|ito|iti|it|ia|ii|ij|ijen) *partei* partyid partisan* pid puolue* stran(a|y|u)
    párt* парти* κόμμα* candida* kandida* ehdok* president* presiden* präsident* prezydent* governor senator
    congress* mayor minister* premier kanzler* leader* líder* incumbent govern* gobierno gouvernement *regierung*
    regering* rząd* politicians? democrats? republicans? labour father mother parents? spouse partner* husband wife
    friends? neighbo* padres? madre pai mãe père mère vater* mutter* eltern* vader moeder ojca matki newspaper* media
    zeitung* vote voted voting voto vot(a|e|ou|ó)* *wahl* stem* röst* hand handed* eyes? foot
    support* belong* member* apoy* milit(a|e|ante) mitglied* anhänger*
""")
"""A party or a person whom the respondent places or supports, and other things that have a left and a right."""
PLACEMENT_FILLERS = any_of("""
    *scale* *scala* *skal* *schaal* échelle asteik* шкал* axis axe eje eixo asse achse oś osi spectrum dimension* index
    score* *posi(c|t|z)* *posiç* *plac* *ubica* *coloca* *colloca* situ* *einstuf* *einord* *einschätz* *plaats*
    *plasser* sijoit* orient* politi* polity* poliit* полити* view* pogląd* opinion* identi* leaning*
    where would how what which you the and from are does with means meaning being consider describe think general*
    speaking point* answer* question* item wave recode* rec num numeric cat code* value* final new very extreme* far
    donde del los las une sur von bis und auf der die van tot till til och per dos das para entre between
    moderate centre center centro mitte most more stand* stance significa* signifie bedeutet steht für betyder betyr
    betekent oznacza onde dove gdzie hvor var waar
""")
"""Words that a question about one's own place may hold without naming anyone else."""
REVERSED = any_of("""
    rev reverse* inverted inverse flipped invertid* inversée? invertit* invertiert umgepolt umgekehrt omgekeerd omvänd
    odwrócon* conlib conslib cons?_lib rl rightleft rechtslinks conservativeliberal liberalism* leftism leftness
""")
HIGH = any_of("high higher larger hohe* höher* hoch alto* alta* mayor* élevé* hoger* hoog högre høyere wyższ*")
LOW = any_of("low lower smaller niedrig* bajo* baja* baix* menor* bass(o|i) faible* lager* laag lägre lavere niższ*")
TO = any_of("to through bis nach a à al hasta até ad tot naar till til do až ile до")
POINTS = any_of("point points pt pts puntos pontos punti punkt* punts stufig* gradig* stopniow*")
NUMBERED_THINGS = any_of("waves? rounds? questions? items? ages? aged years? welle* olas? vagues? grades? weeks?")

# Weights

WEIGHT = any_of("""
    *weight weights *weights *wght* *wgt* wt wts wtss* (p|f|a|d|w|per|hh|fin|final|samp|post|pre|rake|svy)wt wtfin*
    pond ponder* peso pesos pesofinal pesomuestral *gewicht* poids *vikt *vikter *vægt *vekt paino painokerroin
    waga wagi váha súly* weegfactor* weging* ağırlık вес веса fexp factor_(de_)?(expansión|elevación)
    fator_(de_)?expansão *hochrechnung* redressement
""")
SURVEY_WEIGHT = any_of("""
    *sampl* survey* design* *stratifi* rak(e|ed|ing) calibra* population* probabil* panel* analy* pond ponder* muestr*
    amostr* campion* échantillon* sondage *stichprobe* gewichtung* weeg* weging* expans* elevación redressement prób*
    painokerroin fexp *wght* wtss* pweight dweight
""")
"""Words that tell a survey's weight from any other."""
WEIGHT_ABBREVIATION = any_of("(w|pw|sw|ipw|gew|pes|fac|factor|faktor|fator|expansion)[0-9]{0,2}")
WEIGHT_FILLERS = any_of("""
    final* post* adjust* ajustad* person* individual* respondent* case* full main total overall national* combined
    common pre norm* trim* factor* faktor* facteur variable var the for and del por des wave round cross sectional new
    all
""")
BODY = any_of("""
    *birth* *body* baby* infant* child* bmi kg kgs kilo* lbs? pounds? grams? oz overweight underweight *loss* lose gain*
    ideal desired nacer nacimiento nascer nascimento nascita naissance *geburt* *körper* corp(o|s)* geboorte* lichaam*
    födelse* fødsel* kropp* krops* syntymä* urodz* ciała
""")
HEIGHT = any_of("height altura estatura taille *größe altezza lengte längd højde høyde pituus wzrost")

# Waves

YEAR = any_of("""
    year years yr yy yyyy syear surveyyear año anio anno any année an år årstal vuosi rok év yıl год έτος
    (erhebungs|befragungs|umfrage|interview|wahl|kalender)?jahr (onderzoeks|meet)?jaar
""")
WAVE = any_of("""
    wave surveywave round surveyround essround vcf0004 ola oleada onda vaga vague ondata fala runde ronde
    (erhebungs|befragungs|panel)?welle meetgolf ronda rodada våg omgång bølge aalto vlna hullám dalga волна
""")
FIELDWORK = any_of("""
    survey* study interview* field* poll data collection panel election ess gss encuesta estudio entrevista pesquisa
    inquérito enquête indagine rilevazione befragung* erhebung* umfrage onderzoek undersökning* badania number no nr id
    calendar of the for this respondent de del la l da do di dell der des van
""")
LIFE_EVENT = any_of("""
    *birth* born yob nacimiento nació nascimento nascita nato naissance née? *geburt* geboren geboorte* födelse* född
    fødsel* født syntymä* urodz* narození születés* рождения school* schooling educ* grade class college graduat*
    marri* moved arriv* immigr* retire* age
""")

# Rows about the other rows

STATISTIC = any_of(
    "average avg mean median* deviation std* variance total sum mittelwert durchschnitt moyenne promedio"
)
SHORT_STATISTIC = any_of("n count min(imum)? max(imum)? mode range s_?d se var media")
"""These may also be a person's name, or a place's."""

# Facts about a respondent, whose numbers are no scale

IDENTIFIER = any_of("""
    (case|resp|respondent|response|student|person|user|row)?(id|name|timestamp) idno idnum no nr folio serial index
    qkey caseno lfdn? respondent participant unnamed0 indexlevel0
""")
